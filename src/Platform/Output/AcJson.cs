using System.Text.Json;

namespace EdpPlatform.Platform.Output;

/// <summary>The keys that <c>edp flow</c> and a result's <c>ac</c> share. Scripts rely on them: add, and never rename or remove.</summary>
internal static class AcJson
{
    /// <summary>The key <c>ac</c>; nothing at all for null.</summary>
    public static void Write(Utf8JsonWriter json, AcCheckResult? ac)
    {
        if (ac is not null)
        {
            json.WriteStartObject("ac");
            WriteMembers(json, ac);
            json.WriteEndObject();
        }
    }

    public static void WriteMembers(Utf8JsonWriter json, AcCheckResult ac)
    {
        json.WriteBoolean("converged", ac.NotConvergedSteps.Count == 0);
        json.Series("notConvergedSteps", [.. ac.NotConvergedSteps.Select(step => (double)step)]);
        json.Series("sharedLossSteps", ac.SharedLossSteps?.Select(step => (double)step).ToList());
        json.Series("lossesMw", ac.LossesMw);
        json.Series("slackMw", ac.SlackMw);
        json.Series("lowestVoltagePu", ac.LowestVoltagePu);
        json.Series("highestVoltagePu", ac.HighestVoltagePu);
        json.Series("highestLoadingShare", ac.HighestLoadingShare);
        json.Objects("buses", ac.Buses, bus =>
        {
            json.WriteNumber("bus", bus.Bus);
            json.Number("minPu", bus.MinPu);
            json.Number("maxPu", bus.MaxPu);
            WriteFinding("outOfRange", bus.Violation);
            json.Series("voltagePu", bus.VoltagePu);
            json.Series("angleDegrees", bus.AngleDegrees);
        });
        json.Objects("lines", ac.Lines, line =>
        {
            json.WriteNumber("branch", line.Branch.Row);
            json.WriteNumber("from", line.Branch.FromBus);
            json.WriteNumber("to", line.Branch.ToBus);
            json.Number("limitMva", line.Branch.LimitMw);
            WriteFinding("overloaded", line.Violation);
            json.Series("flowMw", line.FlowMw);
            json.Series("flowMvar", line.FlowMvar);
            json.Series("lossesMw", line.LossesMw);
            json.Series("loadingShare", line.LoadingShare);
        });

        // A step with no flow might have been out of range, so only a full set of flows can clear a bus or a line.
        void WriteFinding(string key, AcViolation? violation)
        {
            if (violation is null && ac.NotConvergedSteps.Count > 0)
            {
                json.WriteNull(key);
            }
            else
            {
                json.WriteBoolean(key, violation is not null);
            }
        }
    }
}
