using System.Text;

namespace EdpPlatform.Cli.Tests;

/// <summary>A full disk, a closed stream, a folder used before, a foreign terminal and a signal.</summary>
public sealed class OutputFaultTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [SkippableTheory]
    [InlineData(">/dev/full", "No space left")]
    [InlineData(">&-", "standard output")]
    public void Standard_output_that_fails_is_exit_2_and_the_results_are_saved(string redirection, string cause)
    {
        SkipWithoutFullDevice();
        AssertFails(Edp.InShell(_folder.Root, $"edp run three-unit --json --out out {redirection}"), cause);
        Assert.True(File.Exists(_folder.PathOf("out/result.json")));
    }

    [SkippableFact]
    public void So_is_a_log_that_fails()
    {
        SkipWithoutFullDevice();
        Directory.CreateDirectory(_folder.PathOf("out"));
        File.CreateSymbolicLink(_folder.PathOf("out/edp.log"), "/dev/full");
        AssertFails(Edp.In(_folder.Root, "run", "three-unit", "--out", "out"), "edp.log", "No space left");
        Assert.True(File.Exists(_folder.PathOf("out/result.json")));
    }

    [SkippableFact]
    public void A_sweep_that_runs_out_of_room_keeps_its_runs_and_goes_on_from_them()
    {
        // The runtime's own trick for mapping code needs a file larger than this limit.
        const string Sweep = "edp sweep three-unit --seed 1..40 --out out --json";
        AssertFails(Edp.InShell(_folder.Root, $"export DOTNET_EnableWriteXorExecute=0; ulimit -f 8; {Sweep}"), "runs.jsonl", "are kept");
        var kept = File.ReadAllText(_folder.PathOf("out/runs.jsonl")).Count('\n');
        Assert.InRange(kept, 1, 39);
        var resumed = Edp.InShell(_folder.Root, Sweep).Json;
        Assert.Equal((kept, 40), ((int)resumed["resumed"], (int)resumed["finished"]));
    }

    [Fact]
    public void A_folder_that_is_used_again_keeps_the_users_files_and_none_of_an_earlier_run()
    {
        string[] own = ["notes.txt", "charts/mine.svg", "charts/rounds.svg", "charts/line-loading.svg"];
        Array.ForEach(own, name => _folder.Write($"out/{name}", "<?xml ?><svg/>"));
        Edp.In(_folder.Root, "run", "wind-and-storage", "--solver", "admm", "--out", "out");
        _folder.Write("out/schedule.csv", "shift,who\n");

        Edp.In(_folder.Root, "compare", "three-unit", "--solver", "central", "--out", "out");
        string[] charts = [.. "gap imbalance prices".Split(' ').SelectMany(name => new[] { $"charts/{name}.svg", $"charts/{name}.csv" })];
        AssertHolds([.. own, .. charts, "schedule.csv", "edp.log", "compare.csv", "compare.json", "report.html"]);

        Edp.In(_folder.Root, "sweep", "three-unit", "--out", "out");
        AssertHolds([.. own, "schedule.csv", "edp.log", "runs.jsonl", "sweep.csv", "report.html"]);
    }

    [SkippableFact]
    public void Json_is_UTF_8_in_any_locale()
    {
        const string Name = "Süd 東京";
        _folder.Write("day.json", $$"""{"name": "{{Name}}", "demand": {"mw": 1}, {{TwoUnits}} }""");
        Edp.InShell(_folder.Root, "export LC_ALL=en_US.ISO-8859-1; edp run day.json --json >result");
        AssertMentions(new UTF8Encoding(false, throwOnInvalidBytes: true).GetString(File.ReadAllBytes(_folder.PathOf("result"))), Name);
    }

    [SkippableTheory]
    [InlineData("run day.json")]
    [InlineData("inspect day.json")]
    [InlineData("sweep day.json")]
    [InlineData("snapshot accept .")]
    public void A_signal_ends_the_reading_of_a_file(string command)
    {
        _folder.Write("day.json", $$"""{"demand": {"mw": {"file": "load.csv", "column": "mw"} }, {{TwoUnits}} }""");
        Edp.InShell(_folder.Root, "mkfifo load.csv");
        var process = Edp.Start(_folder.Root, command.Split(' '));

        // A pipe opens only once both ends are there, so the command is now waiting for its first bytes.
        using var pipe = new FileStream(_folder.PathOf("load.csv"), FileMode.Open, FileAccess.Write, FileShare.ReadWrite);
        Edp.Signal(process, "TERM");
        var run = Edp.Finish(process);
        Assert.Equal(1, run.ExitCode);
        AssertMentions(run.Errors, "Interrupted");
    }

    [SkippableFact]
    public void A_signal_that_comes_twice_at_once_still_lets_a_rolling_run_write_its_steps()
    {
        _folder.Write("year.json", $$"""{"horizon": {"steps": 100000}, "demand": {"mw": 100}, {{TwoUnits}} }""");
        var process = Edp.Start(_folder.Root, "run", "year.json", "--solver", "admm", "--lookahead", "2", "--out", "out");

        // Its progress has an imbalance once the slices are under way.
        while (process.StandardError.ReadLine() is { } line && !line.Contains("imbalance", StringComparison.Ordinal))
        {
        }

        // The system would merge the second signal with a first that is still pending.
        var isPending = $"grep -qs '^ShdPnd:.*[1-9a-f]' /proc/{process.Id}/status";
        Edp.InShell(_folder.Root, $"kill {process.Id}; while {isPending}; do :; done; kill {process.Id}");
        Assert.Equal(1, Edp.Finish(process).ExitCode);
        var result = System.Text.Json.Nodes.JsonNode.Parse(File.ReadAllText(_folder.PathOf("out/result.json")));
        Assert.Equal((int?)result["committedSteps"] ?? 0, File.ReadAllLines(_folder.PathOf("out/schedule.csv")).Length - 1);
    }

    private static void SkipWithoutFullDevice() => Skip.IfNot(File.Exists("/dev/full"), "Needs /dev/full.");

    private static void AssertFails(Edp run, params string[] causes)
    {
        Assert.True(run.ExitCode == 2, run.Errors);
        AssertMentions(run.Errors, causes);
        Assert.DoesNotContain("   at ", run.Errors);
    }

    private void AssertHolds(string[] names)
    {
        var files = Directory.GetFiles(_folder.PathOf("out"), "*", SearchOption.AllDirectories);
        Assert.Equal(names.Order(), files.Select(file => Path.GetRelativePath(_folder.PathOf("out"), file).Replace('\\', '/')).Order());
    }
}
