using System.Globalization;

namespace EdpPlatform.GridData.Tests.Network;

/// <summary>The AC power flow against MATPOWER's runpf.</summary>
public sealed class AcReferenceTests
{
    // Half a unit in the last place of the reference's figures, and a little for its own tolerance.
    private const double LossesToleranceMw = 1e-5;
    private const double VoltageTolerancePu = 6e-7;

    [SkippableFact]
    public void Every_case_has_the_losses_and_the_lowest_voltage_that_MATPOWER_finds()
    {
        var rows = File.ReadAllLines(Repository.Shared("cases/ac-expected.csv")).Skip(1).Select(line => line.Split(',')).ToList();
        Assert.NotEmpty(rows);
        Assert.All(rows, row =>
        {
            var solution = Solve(Repository.Shared($"cases/{row[0]}"));
            Assert.Equal(double.Parse(row[1], CultureInfo.InvariantCulture), solution.LossesMw, LossesToleranceMw);
            Assert.Equal(double.Parse(row[2], CultureInfo.InvariantCulture), solution.LowestVoltagePu, VoltageTolerancePu);
        });
    }

    // These hold the same networks as MATPOWER's case14 and case118, from a flat start. The figures are runpf's.
    [Theory]
    [InlineData("ieee14", 13.393)]
    [InlineData("ieee118", 132.863)]
    public void A_bundled_grid_has_its_published_losses(string grid, double lossesMw) =>
        Assert.Equal(lossesMw, Solve(Repository.PathOf($"grids/{grid}.m")).LossesMw, 1e-3);

    private static AcSolution Solve(string path)
    {
        var grid = MatpowerReader.Read(path);
        var network = new AcNetwork(grid, new DcNetwork(grid));
        var solution = new AcPowerFlow(network).Solve(AcInjections.OfCase(network));
        Assert.NotNull(solution);
        return solution;
    }
}
