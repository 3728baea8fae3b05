using System.Globalization;
using System.Text.Json.Nodes;
using EdpPlatform.Platform.Output;

namespace EdpPlatform.Studies.Sweeps;

/// <summary>
/// One run of a sweep. Its key covers all that decides its result: the scenario's files, the plugins' builds and the settings.
/// </summary>
internal sealed record SweepRun(string Key, RunOptions Options, DateOnly? Date)
{
    public string? DateText => Date?.ToString("O", CultureInfo.InvariantCulture);

    public static SweepRun Of(ScenarioBundle scenario, InstalledSolver solver, RunOptions options, DateOnly? date, string? plantBuild = null)
    {
        var parameters = new SortedDictionary<string, string>(options.Parameters.ToDictionary(), StringComparer.Ordinal);
        var settled = options with { Solver = solver.Info.Name, Parameters = parameters };

        // How long a plugin may take does not change its result.
        var settings = new SweepRun(Key: "", settled with { Timeout = null }, date).ToJson().ToJsonString();
        var key = ScenarioBundle.Hash($"{scenario.Fingerprint} {solver.BuildId}{plantBuild} {settings}");
        return new SweepRun(key, settled, date);
    }

    public static SweepRun Read(JsonNode json)
    {
        var root = JsonInputParser.Parse(json.ToJsonString(), "sweep run");
        var timeout = root["timeoutSeconds"] is { } seconds ? TimeSpan.FromSeconds(seconds.Positive()) : (TimeSpan?)null;
        return new(
            root.Required("key").Text(),
            SettingsJson.Read(root.Required("settings")) with { Solver = root.Required("solver").Text(), Timeout = timeout },
            root["date"] is { } date ? DateOnly.ParseExact(date.Text(), "O", CultureInfo.InvariantCulture) : null);
    }

    public JsonNode ToJson() => JsonNode.Parse(JsonOutput.Text(json =>
    {
        json.WriteString("key", Key);
        json.WriteString("solver", Options.Solver);
        SettingsJson.Write(json, Options);
        if (Date is not null)
        {
            json.WriteString("date", DateText);
        }

        if (Options.Timeout is { } timeout)
        {
            json.Number("timeoutSeconds", timeout.TotalSeconds);
        }
    })) ?? new JsonObject();

    /// <summary>Runs it on one thread, since a sweep fills the cores with runs. Null when it was interrupted, which is no result.</summary>
    public SweepRecord? Execute(EdpHost host, ScenarioBundle scenario, CancellationToken cancellation)
    {
        try
        {
            var result = host.Run(scenario.On(Date, cancellation), Options with { Threads = 1 }, cancellation);
            return cancellation.IsCancellationRequested ? null : SweepRecord.Of(result);
        }
        catch (InputException error)
        {
            return SweepRecord.OfRefusal(error.Message);
        }
        catch (OperationCanceledException) when (cancellation.IsCancellationRequested)
        {
            return null;
        }
    }
}
