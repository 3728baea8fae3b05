using System.Text.Json.Nodes;
using EdpPlatform.Platform.Output;

namespace EdpPlatform.Cli.Tests;

public class StartingOutTests
{
    [Fact]
    public void Compare_shows_every_solver_or_why_it_cannot_take_the_scenario()
    {
        using var folder = new TempFolder();
        var run = Edp.In(folder.Root, "compare", "three-unit", "--json", "--out", "out");
        var solvers = run.Json["solvers"].AsArray().ToDictionary(entry => (string)entry["solver"]);
        Assert.Equal((0, Host.Solvers.Count), (run.ExitCode, solvers.Count));
        Assert.Equal(2786.5696, (double)solvers["surplus"]["totalCost"], 0.01);
        Assert.True((long)solvers["admm"]["messages"]["bytes"] > 0);
        AssertMentions((string)solvers["primal-dual"]["message"], "G2 → G3 is one-way");
        Assert.Equal(solvers.Count + 1, File.ReadAllLines(folder.PathOf("out/compare.csv")).Length);
    }

    [Theory]
    [InlineData("ieee118")]
    [InlineData("my grid.m")]
    public void Init_writes_a_scenario_that_runs_with_or_without_its_commented_units_and_overwrites_nothing(string grid)
    {
        using var folder = new TempFolder();
        folder.Write("my grid.m", SmallCase.Triangle().Split("mpc.gencost")[0]);
        Assert.Equal(0, Edp.In(folder.Root, "init", grid, "--out", "study/day.json").ExitCode);
        var text = File.ReadAllText(folder.PathOf("study/day.json"));
        Assert.Equal(RunStatus.Converged, Run(folder.PathOf("study/day.json")).Status);
        Assert.Equal("Battery", Run(folder.Write("study/more.json", text.Replace("// { \"id\"", "{ \"id\""))).Units[^1].Id);
        Assert.True(File.Exists(folder.PathOf("study/scenario.schema.json")));
        Assert.Equal(
            (2, text),
            (Edp.In(folder.Root, "init", "--out", "study/day.json").ExitCode, File.ReadAllText(folder.PathOf("study/day.json"))));
    }

    [Theory]
    [InlineData("", "KEY")]
    [InlineData("properties/horizon", """ "horizon": {KEY} """)]
    [InlineData("properties/network", """ "network": {KEY} """)]
    [InlineData("properties/network/properties/links/items", """ "network": {"links": [{KEY}]} """)]
    [InlineData("properties/events/items", """ "events": [{KEY}] """)]
    [InlineData("properties/limits/items", """ "limits": [{KEY}] """)]
    [InlineData("properties/simulation", """ "simulation": {KEY} """)]
    [InlineData("properties/simulation/properties/plant", """ "simulation": {"plant": {KEY}} """)]
    [InlineData("properties/simulation/properties/disturbances/items", """ "simulation": {"disturbances": [{KEY}]} """)]
    [InlineData("definitions/dynamics", """ "generators": [{"id": "G1", "dynamics": {KEY}}] """)]
    [InlineData("definitions/demand", """ "demand": {KEY} """)]
    [InlineData("definitions/profile", """ "demand": {"mw": {KEY}} """)]
    [InlineData("definitions/pool", """ "pools": [{KEY}] """)]
    [InlineData("definitions/generator", """ "generators": [{"id": "X", KEY}] """)]
    [InlineData("definitions/load", """ "loads": [{"id": "X", KEY}] """)]
    [InlineData("definitions/storage", """ "storage": [{"id": "X", KEY}] """)]
    [InlineData("definitions/cost", """ "generators": [{"id": "X", "cost": {KEY}}] """)]
    public void The_schema_has_exactly_the_keys_that_the_reader_knows(string schemaPath, string place)
    {
        var schema = schemaPath
            .Split('/', StringSplitOptions.RemoveEmptyEntries)
            .Aggregate(JsonNode.Parse(StarterScenario.Schema()), (node, key) => node[key]);
        var message = Assert.Throws<InputException>(
            () => Read($$"""{"grid": "ieee39", {{place.Replace("KEY", "\"zzzzzzzz\": 1")}} }""")).Message;
        Assert.Equal(
            message.Split("Choose from: ")[1].TrimEnd('.').Split(", ").Order(),
            schema["properties"].AsObject().Select(property => property.Key).Order());
    }

    [Fact]
    public void Every_commands_help_has_an_example() =>
        Assert.All(Descend(Cli.Commands.Root.Create()), command => AssertMentions(command.Description, "\nExample: edp "));

    private static IEnumerable<System.CommandLine.Command> Descend(System.CommandLine.Command command) =>
        command.Subcommands.SelectMany(Descend).Append(command);
}
