using System.Numerics;
using CsCheck;
using static EdpPlatform.GridData.Tests.Network.AcCase;

namespace EdpPlatform.GridData.Tests.Network;

/// <summary>Random meshed grids, whose answers are put back into the circuit's own laws, with no admittance matrix.</summary>
public sealed class AcBalanceTests
{
    private const double ToleranceMva = 1e-5;

    private static readonly Gen<Node> Nodes = Gen.Select(
        Gen.Double[-10, 20], Gen.Double[-5, 10], Gen.Double[0, 3], Gen.Double[-5, 5], Property.OneOf<double?>(null, null, 0.99, 1.03),
        (mw, mvar, gs, bs, setpointPu) => new Node(new Complex(mw, mvar), new Complex(gs, bs), setpointPu));

    private static readonly Gen<Edge> Edges = Gen.Select(
        Gen.Int[0, 99], Gen.Double[0, 0.02], Gen.Double[0.03, 0.1], Gen.Double[0, 0.05],
        Property.OneOf(1, 0.97, 1.04), Property.OneOf(0, -3, 2.0),
        (pick, r, x, charging, tap, shiftDegrees) => new Edge(pick, new Complex(r, x), charging, tap, shiftDegrees));

    [Fact]
    public void Power_balances_at_every_bus_from_a_cold_start_and_a_warm_one() =>
        Gen.Select(Nodes.Array[2, 10], Edges.Array[9, 14]).Holds(200, grid =>
        {
            var (nodes, edges) = grid;
            var network = NetworkOf(CaseText(nodes, edges));
            var flow = new AcPowerFlow(network);
            var injections = AcInjections.OfCase(network);
            AssertBalanced(nodes, edges, flow.Solve(injections));

            injections.AddLoad(1, 15, 5);
            Node[] changed = [nodes[0], nodes[1] with { LoadMva = nodes[1].LoadMva + new Complex(15, 5) }, .. nodes[2..]];
            AssertBalanced(changed, edges, flow.Solve(injections));
        });

    /// <summary>Each branch joins a bus to an earlier one. The first ones make a tree, and the rest close loops.</summary>
    private static (int From, int To) EndsOf(int index, Edge edge, int busCount)
    {
        var later = 1 + index % (busCount - 1);
        return edge.Pick % 2 == 0 ? (edge.Pick / 2 % later, later) : (later, edge.Pick / 2 % later);
    }

    private static string CaseText(Node[] nodes, Edge[] edges) => TextOf(
        nodes.Select((node, bus) =>
            BusRow(bus + 1, bus == 0 ? 3 : 2, node.LoadMva.Real, node.LoadMva.Imaginary, node.ShuntMva.Real, node.ShuntMva.Imaginary)),
        nodes.Select((node, bus) => UnitRow(bus + 1, vg: node.SetpointPu ?? 1, status: bus == 0 || node.SetpointPu is not null ? 1 : 0)),
        edges.Select((edge, index) =>
        {
            var (from, to) = EndsOf(index, edge, nodes.Length);
            return LineRow(from + 1, to + 1, edge.Impedance.Real, edge.Impedance.Imaginary, edge.Charging, edge.Tap, edge.ShiftDegrees);
        }));

    private static void AssertBalanced(Node[] nodes, Edge[] edges, AcSolution solution)
    {
        var voltages = solution.VoltagesPu.Zip(solution.AnglesRadians, Complex.FromPolarCoordinates).ToArray();
        var drawnMva = nodes.Select((node, bus) => node.LoadMva + Complex.Conjugate(node.ShuntMva) * Squared(voltages[bus])).ToArray();
        var heatMw = 0.0;
        foreach (var (index, edge) in edges.Index())
        {
            var (from, to) = EndsOf(index, edge, nodes.Length);
            var behindTap = voltages[from] / Complex.FromPolarCoordinates(edge.Tap, double.DegreesToRadians(edge.ShiftDegrees));
            var current = (behindTap - voltages[to]) / edge.Impedance;
            var halfCharging = new Complex(0, edge.Charging / 2);
            drawnMva[from] += 100 * (behindTap * Complex.Conjugate(current) - halfCharging * Squared(behindTap));
            drawnMva[to] -= 100 * (voltages[to] * Complex.Conjugate(current) + halfCharging * Squared(voltages[to]));
            heatMw += 100 * edge.Impedance.Real * Squared(current);
        }

        Assert.Equal(heatMw, solution.LossesMw, ToleranceMva);
        Assert.Equal(drawnMva[0].Real, solution.SlackMw, ToleranceMva);
        for (var bus = 1; bus < nodes.Length; bus++)
        {
            Assert.Equal(0, drawnMva[bus].Real, ToleranceMva);
            if (nodes[bus].SetpointPu is { } setpointPu)
            {
                Assert.Equal(setpointPu, solution.VoltagesPu[bus]);
            }
            else
            {
                Assert.Equal(0, drawnMva[bus].Imaginary, ToleranceMva);
            }
        }
    }

    private static double Squared(Complex value) => value.Magnitude * value.Magnitude;

    private sealed record Node(Complex LoadMva, Complex ShuntMva, double? SetpointPu);

    private sealed record Edge(int Pick, Complex Impedance, double Charging, double Tap, double ShiftDegrees);
}
