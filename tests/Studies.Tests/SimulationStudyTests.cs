using System.Text.Json.Nodes;

namespace EdpPlatform.Studies.Tests;

public sealed class SimulationStudyTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public SimulationStudyTests() =>
        _folder.Write("step.json", SimulatedPair("""  "seconds": 40, "disturbances": [{"atSeconds": 1, "addMw": 10}]"""));

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void A_comparison_has_the_governors_alone_as_its_baseline()
    {
        var comparison = Edp.In(_folder.Root, "compare", "step.json", "--json", "--out", "out");
        Assert.Equal(0, comparison.ExitCode);
        var solvers = comparison.Json["solvers"].AsArray().ToDictionary(entry => (string)entry["solver"]);
        Assert.Equal(["lost", "held", "refused"], new[] { "none", "admm", "interior-point" }.Select(name => (string)solvers[name]["status"]));
        Assert.Equal(60 * (1 - 10 / 4_110.0), (double)solvers["none"]["frequency"]["finalHz"], 1e-3);
        AssertMentions(File.ReadAllText(_folder.PathOf("out/charts/frequency.svg")), "none", "admm", "10 MW more load");
    }

    [Fact]
    public void A_sweep_shows_the_dip_deepen_with_latency_and_resumes()
    {
        string[] sweep = ["sweep", "step.json", "--latency-ms", "0,200,800", "--json"];
        var first = Edp.In(_folder.Root, sweep).Json;
        var lowestHz = first["groups"].AsArray().Select(group => (double)group["medianMinHz"]).ToList();
        Assert.Equal(lowestHz.Distinct().OrderDescending(), lowestHz);
        Assert.Equal(Simulate(_folder.PathOf("step.json"), options: new() { Latency = new(200) }).Simulation.Frequency.MinHz, lowestHz[1]);

        var again = Edp.In(_folder.Root, sweep).Json;
        Assert.Equal(3, (int)again["resumed"]);
        Assert.True(JsonNode.DeepEquals(first["groups"], again["groups"]));
        AssertMentions(File.ReadAllText(_folder.PathOf("edp-sweep/report.html")), "Lowest frequency against latencyMs");
    }

    [Fact]
    public void A_snapshot_guards_the_frequency_though_the_end_is_the_same()
    {
        Assert.Equal(0, Edp.In(_folder.Root, "snapshot", "accept", ".", "--solver", "primal-dual").ExitCode);
        Assert.Equal(0, Edp.In(_folder.Root, "snapshot", "check", ".").ExitCode);
        var slower = Edp.In(_folder.Root, "snapshot", "check", ".", "--latency-ms", "400");
        Assert.Equal(1, slower.ExitCode);
        AssertMentions(slower.Output, "lowest frequency (Hz): was");
    }
}
