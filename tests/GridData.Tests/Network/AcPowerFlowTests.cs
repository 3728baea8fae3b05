using System.Numerics;
using static EdpPlatform.GridData.Tests.Network.AcCase;

namespace EdpPlatform.GridData.Tests.Network;

public sealed class AcPowerFlowTests
{
    private const double Pu = 1e-7;
    private const double Mw = 1e-5;

    [Theory]
    [InlineData(0, 1.02)]
    [InlineData(0.95, 1.02 / 0.95)]
    [InlineData(1.1, 1.02 / 1.1)]
    public void A_line_behind_a_tap_has_the_voltage_and_loss_of_its_closed_form(double tap, double sourcePu)
    {
        var flow = Solve([BusRow(1, 3), BusRow(2, 1, pd: 80, qd: 30)], [UnitRow(1, vg: 1.02)], [LineRow(1, 2, r: 0.03, tap: tap)]);
        var voltagePu = LoadVoltagePu(sourcePu, new Complex(0.03, 0.1), new Complex(0.8, 0.3));
        var lossMw = 100 * 0.03 * (0.8 * 0.8 + 0.3 * 0.3) / (voltagePu * voltagePu);
        Assert.Equal(voltagePu, flow.VoltagesPu[1], Pu);
        Assert.Equal(lossMw, flow.LossesMw, Mw);
        Assert.Equal(80 + lossMw, flow.SlackMw, Mw);
        Assert.Equal(-30, flow.Flows[0].ToMva.Imaginary, Mw);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(10)]
    [InlineData(-25)]
    public void A_phase_shift_delays_the_far_bus_from_the_references_own_angle(double shiftDegrees)
    {
        var flow = Solve([BusRow(1, 3, va: 5), BusRow(2, 2, pd: 200)], [UnitRow(1), UnitRow(2)], [LineRow(1, 2, shift: shiftDegrees)]);
        Assert.Equal(double.DegreesToRadians(5 - shiftDegrees) - Math.Asin(2 * 0.1), flow.AnglesRadians[1], Pu);
    }

    [Theory]
    [InlineData(40, 0, 0)]
    [InlineData(0, 50, 0)]
    [InlineData(10, -30, 0.4)]
    public void Shunts_and_charging_divide_the_voltage(double gs, double bs, double charging)
    {
        var flow = Solve([BusRow(1, 3), BusRow(2, 1, gs: gs, bs: bs)], [UnitRow(1)], [LineRow(1, 2, r: 0.02, b: charging)]);
        var admittance = new Complex(gs / 100, bs / 100 + charging / 2);
        var voltage = 1 / (1 + new Complex(0.02, 0.1) * admittance);
        Assert.Equal(voltage.Magnitude, flow.VoltagesPu[1], Pu);
        Assert.Equal(voltage.Phase, flow.AnglesRadians[1], Pu);
        Assert.Equal(100 * 0.02 * Math.Pow((voltage * admittance).Magnitude, 2), flow.LossesMw, Mw);
    }

    [Theory]
    [InlineData(2, 0, 50, 20)]
    [InlineData(1, 1, 50 - 10, 20 - 5)]
    public void No_voltage_is_held_by_a_unit_out_of_service_or_on_a_load_bus(int type, int status, double netMw, double netMvar)
    {
        string[] units = [UnitRow(1), UnitRow(2, pg: 10, qg: 5, vg: 1.05, status)];
        var flow = Solve([BusRow(1, 3), BusRow(2, type, pd: 50, qd: 20)], units, [LineRow(1, 2)]);
        Assert.Equal(LoadVoltagePu(1, new Complex(0, 0.1), new Complex(netMw, netMvar) / 100), flow.VoltagesPu[1], Pu);
    }

    [Fact]
    public void Units_on_one_bus_add_up_and_the_last_setpoint_holds()
    {
        string[] units = [UnitRow(1), UnitRow(2, pg: 10, vg: 1.01), UnitRow(2, pg: 15, vg: 1.03)];
        var flow = Solve([BusRow(1, 3), BusRow(2, 2, pd: 60)], units, [LineRow(1, 2)]);
        Assert.Equal(1.03, flow.VoltagesPu[1]);
        Assert.Equal(35, flow.SlackMw, Mw);
    }

    [Fact]
    public void Each_island_finds_its_own_slack_and_one_with_no_unit_is_dead()
    {
        string[] buses =
        [
            BusRow(1, 3, pd: 50), BusRow(2, 2),
            BusRow(3, 1, pd: 50), BusRow(4, 2),
            BusRow(5, 1, pd: 50), BusRow(6, 1),
            BusRow(7, 3, pd: 50), BusRow(8, 1, bs: 10),
        ];
        var lines = Enumerable.Range(0, 4).Select(island => LineRow(2 * island + 1, 2 * island + 2));
        var flow = Solve(buses, [UnitRow(2), UnitRow(4), UnitRow(6)], lines);
        var loadPu = LoadVoltagePu(1, new Complex(0, 0.1), 0.5);
        Assert.Equal([loadPu, 1, loadPu, 1, loadPu, 1, 0, 0], flow.VoltagesPu, (one, other) => Math.Abs(one - other) < Pu);
        Assert.Equal(loadPu, flow.LowestVoltagePu, Pu);
        Assert.Equal(150, flow.SlackMw, Mw);
        Assert.Equal(0, flow.Flows[3].Mva);
    }

    [Fact]
    public void Two_reference_buses_both_keep_their_angles()
    {
        var flow = Solve([BusRow(1, 3), BusRow(2, 3, va: -6)], [UnitRow(1), UnitRow(2)], [LineRow(1, 2)]);
        Assert.Equal(100 * Math.Sin(double.DegreesToRadians(6)) / 0.1, flow.Flows[0].FromMva.Real, Mw);
    }

    [Fact]
    public void A_lone_bus_needs_no_branch() => Assert.Equal(30, Solve([BusRow(1, 3, pd: 50)], [UnitRow(1, pg: 20)], []).SlackMw, Mw);

    [Fact]
    public void A_branch_with_no_impedance_joins_its_buses()
    {
        var flow = Solve([BusRow(1, 3), BusRow(2, 1), BusRow(3, 1, pd: 50)], [UnitRow(1)], [LineRow(1, 2), LineRow(2, 3, x: 0)]);
        Assert.Equal(LoadVoltagePu(1, new Complex(0, 0.1), 0.5), flow.VoltagesPu[2], 1e-6);
    }

    [Fact]
    public void Reactances_that_cancel_out_give_no_answer() =>
        Assert.Null(Solve([BusRow(1, 3), BusRow(2, 1, pd: 50)], [UnitRow(1)], [LineRow(1, 2), LineRow(1, 2, x: -0.1)]));

    [Fact]
    public void Warm_solves_keep_to_the_upper_voltage_and_give_nothing_beyond_collapse()
    {
        // The line can carry 1 / (2·0.1) per unit, or 500 MW.
        var network = NetworkOf(TextOf([BusRow(1, 3), BusRow(2, 1)], [UnitRow(1)], [LineRow(1, 2)]));
        var flow = new AcPowerFlow(network);
        foreach (var mw in new[] { 100, 101, 499.9, 10, 501, 300, 499.99, -499, 499, 1e9, double.NaN, 0, 450 })
        {
            var injections = AcInjections.OfCase(network);
            injections.AddLoad(1, mw, 0);
            var solution = flow.Solve(injections);
            if (mw < 500)
            {
                Assert.Equal(LoadVoltagePu(1, new Complex(0, 0.1), mw / 100), solution.VoltagesPu[1], 1e-6);
            }
            else
            {
                Assert.Null(solution);
            }
        }
    }

    [Theory]
    [InlineData("mpc.bus(2, 4) = NaN;", "line 4: mpc.bus row 2: QD (column 4) is NaN. Make it a finite number.")]
    [InlineData("mpc.bus(2, 6) = Inf;", "line 4: mpc.bus row 2: BS")]
    [InlineData("mpc.bus(1, 9) = NaN;", "line 3: mpc.bus row 1: VA")]
    [InlineData("mpc.bus(2, 13) = 1.2;", "line 4: mpc.bus row 2: VMIN 1.2 is above VMAX 1.1")]
    [InlineData("mpc.gen(1, 2) = NaN;", "line 5: mpc.gen row 1: PG")]
    [InlineData("mpc.gen(1, 6) = 0;", "line 5: mpc.gen row 1: VG (column 6) is 0.")]
    [InlineData("mpc.branch(1, 3) = NaN;", "line 6: mpc.branch row 1: BR_R")]
    [InlineData("mpc.branch(1, 5) = -Inf;", "line 6: mpc.branch row 1: BR_B")]
    public void A_bad_AC_value_is_refused_only_when_a_flow_is_asked_for(string statement, string message)
    {
        var text = TextOf([BusRow(1, 3), BusRow(2, 1)], [UnitRow(1)], [LineRow(1, 2)]) + statement;
        Assert.Equal(2, MatpowerReader.Parse(text, "ac.m").Buses.Count);
        Assert.StartsWith($"ac.m, {message}", Assert.Throws<InputException>(() => NetworkOf(text)).Message);
    }

    /// <summary>The upper root of V⁴ + (2(RP + XQ) − E²)·V² + |Z·S|² = 0.</summary>
    private static double LoadVoltagePu(double sourcePu, Complex impedance, Complex load)
    {
        var half = sourcePu * sourcePu / 2 - (impedance.Real * load.Real + impedance.Imaginary * load.Imaginary);
        return Math.Sqrt(half + Math.Sqrt(half * half - Math.Pow((impedance * load).Magnitude, 2)));
    }
}
