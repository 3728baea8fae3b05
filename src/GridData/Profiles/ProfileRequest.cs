namespace EdpPlatform.GridData;

/// <summary>
/// What a scenario asks of a file. Several <paramref name="Columns"/> are summed; a file with a day in each row has none.
/// </summary>
internal sealed record ProfileRequest(IReadOnlyList<string> Columns)
{
    /// <summary>The key "timeColumn". Detected when null.</summary>
    public string? TimeColumn { get; init; }

    /// <summary>The key "dateFormat": "dmy", "mdy" or "ymd". Detected from the whole column when null.</summary>
    public string? DateFormat { get; init; }

    /// <summary>The key "decimal": "." or ",". Detected when null.</summary>
    public string? DecimalMark { get; init; }

    /// <summary>The key "separator". Detected when null.</summary>
    public string? Separator { get; init; }

    /// <summary>The key "encoding": the code page of a text that is not Unicode. Detected when null.</summary>
    public string? Encoding { get; init; }

    /// <summary>The key "zone": the IANA zone of stamps that carry no offset. Detected when null.</summary>
    public string? Zone { get; init; }

    /// <summary>The key "stamp". Detected when null.</summary>
    public StampMark? Mark { get; init; }

    /// <summary>The key "sheet". The first that is not hidden when null.</summary>
    public string? Sheet { get; init; }

    /// <summary>The key "where".</summary>
    public IReadOnlyList<RowCondition> Where { get; init; } = [];

    /// <summary>Whether the key "layout" is "day-per-row".</summary>
    public bool HasDayPerRow { get; init; }
}

/// <summary>The values that a row may have in a column. The rows of several values are added by time.</summary>
internal sealed record RowCondition(string Column, IReadOnlyList<string> Values);
