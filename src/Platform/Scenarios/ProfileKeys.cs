using System.Text.Json;

namespace EdpPlatform.Platform.Scenarios;

/// <summary>Reads the keys of a series that comes from a file.</summary>
internal static class ProfileKeys
{
    public static ProfileRequest Read(JsonInput series)
    {
        series.WithKeys(
            "file", "column", "where", "layout", "sheet", "timeColumn", "dateFormat", "decimal", "separator", "encoding", "zone", "stamp");
        var hasDayPerRow = series["layout"]?.OneOf("day-per-row") is not null;
        return new ProfileRequest(Columns(series, hasDayPerRow))
        {
            HasDayPerRow = hasDayPerRow,
            Where = series["where"] is { } where ? Conditions(where) : [],
            Sheet = series["sheet"]?.Name(),
            TimeColumn = series["timeColumn"]?.Name(),
            DateFormat = series["dateFormat"]?.OneOf("dmy", "mdy", "ymd"),
            DecimalMark = series["decimal"]?.OneOf(".", ","),
            Separator = series["separator"]?.Text(),
            Encoding = series["encoding"]?.Name(),
            Zone = series["zone"]?.Name(),
            Mark = series["stamp"]?.OneOf("start", "end") is { } mark ? Enum.Parse<StampMark>(mark, ignoreCase: true) : null,
        };
    }

    private static List<string> Columns(JsonInput series, bool hasDayPerRow) => (series["column"], hasDayPerRow) switch
    {
        (null, true) => [],
        (null, false) =>
            throw series.Error("the key 'column' is missing. Add it, or set 'layout' to \"day-per-row\" if each row is a day."),
        ({ } column, true) =>
            throw column.Error("\"day-per-row\" takes every period's column. Remove 'column', and choose rows with 'where'."),
        ({ } column, false) => OneOrMore(column, "Name a column.").ConvertAll(item => item.Name()),
    };

    private static List<RowCondition> Conditions(JsonInput where)
    {
        if (where.Members().Count == 0)
        {
            throw where.Error("it names no column. Write it as {\"area\": \"north\"}, or remove it.");
        }

        static List<string> Cells(JsonInput column) => OneOrMore(column, "Give a value.").ConvertAll(Cell);
        return where.Members().ConvertAll(column => new RowCondition(column.Key ?? "", Cells(column)));
    }

    private static string Cell(JsonInput value) => value.Kind switch
    {
        JsonValueKind.String => value.RawText,
        JsonValueKind.Number => Figures.Exact(value.Number()),
        JsonValueKind.True or JsonValueKind.False => value.Kind.ToString(),
        _ => throw value.Mismatch("text, a number, or a list of them"),
    };

    private static List<JsonInput> OneOrMore(JsonInput value, string wayOut)
    {
        var items = value.Kind == JsonValueKind.Array ? value.Items() : [value];
        return items.Count > 0 ? items : throw value.Error($"the list is empty. {wayOut}");
    }
}
