using System.Text.Json;
using EdpPlatform.Platform.Output;

namespace EdpPlatform.Platform.Facade;

/// <summary>How the series of a scenario were read from their files, as <c>edp inspect</c> shows it.</summary>
internal sealed class ProfileFacts(Scenario scenario)
{
    /// <summary>Each way of reading a file, with a line for each fact. Series that differ only in their column stand together.</summary>
    public IEnumerable<List<(string Name, string Text)>> Descriptions() => scenario.Profiles
        .GroupBy(profile => string.Join('\n', Times(profile.Reading).Append(("File", FileOf(profile.Reading)))))
        .Select(alike => Describe([.. alike]));

    public void WriteTo(Utf8JsonWriter json) => json.Objects("profiles", scenario.Profiles, profile =>
    {
        var reading = profile.Reading;
        json.WriteString("key", profile.Key);
        json.WriteString("file", reading.File);
        json.WriteString("sheet", reading.Sheet);
        json.Texts("columns", reading.Columns);
        json.WriteString("where", reading.Where);
        json.Texts("timeColumns", reading.TimeColumns);
        json.WriteString("zone", reading.Zone?.Value);
        json.WriteString("zoneFrom", reading.Zone?.Source);
        json.WriteString("stamp", reading.Stamp?.Value);
        json.WriteString("stampFrom", reading.Stamp?.Source);
        json.WriteNumber("rows", reading.Rows);
        WriteRow(json, "firstRow", reading.First);
        WriteRow(json, "lastRow", reading.Last);
    });

    private static void WriteRow(Utf8JsonWriter json, string name, TakenRow row)
    {
        json.WriteStartObject(name);
        json.WriteNumber("line", row.Line);
        json.WriteString("time", row.Time);
        json.WriteEndObject();
    }

    private static List<(string Name, string Text)> Describe(List<(string Key, ProfileReading Reading)> alike)
    {
        var reading = alike[0].Reading;
        var columns = alike.SelectMany(profile => profile.Reading.Columns).Distinct().ToList();
        return
        [
            ("Profile", Spelling.List([.. alike.Select(profile => profile.Key).Distinct()])),
            ("File", FileOf(reading)),
            ("Values", columns.Count > 0 ? Spelling.List(columns) : "a column for each period of the day"),
            .. Times(reading),
        ];
    }

    private static string FileOf(ProfileReading reading)
    {
        var sheet = reading.Sheet is null ? "" : $", sheet {reading.Sheet}";
        var where = reading.Where is null ? "" : $", where {reading.Where}";
        return reading.File + sheet + where;
    }

    private static IEnumerable<(string Name, string Text)> Times(ProfileReading reading)
    {
        var columns = reading.TimeColumns.Count > 0 ? string.Join(", ", reading.TimeColumns) : "none";
        if (reading is { Zone: { } zone, Stamp: { } stamp })
        {
            yield return ("Time", columns);
            yield return ("Zone", $"{zone.Value}, from {zone.Source}");
            yield return ("Stamps mark", $"the {stamp.Value}, from {stamp.Source}");
        }
        else
        {
            yield return ("Time", $"{columns}; the rows are taken in order");
        }

        var place = reading.Sheet is null ? "line" : "row";
        string Show(TakenRow row) => row.Time.Length > 0 ? $"{row.Time} ({place} {row.Line})" : $"{place} {row.Line}";
        yield return ("Rows", $"{Figures.Number(reading.Rows)}, from {Show(reading.First)} to {Show(reading.Last)}");
    }
}
