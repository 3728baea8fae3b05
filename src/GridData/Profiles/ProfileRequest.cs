namespace EdpPlatform.GridData;

/// <summary>What a scenario asks of a CSV file. Several <paramref name="Columns"/> are summed.</summary>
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

    /// <summary>The key "zone": the IANA zone of stamps that carry no offset. The horizon's when null.</summary>
    public string? Zone { get; init; }

    /// <summary>Whether the key "stamp" is "end".</summary>
    public bool StampsMarkEnd { get; init; }
}
