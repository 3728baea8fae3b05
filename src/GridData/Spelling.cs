namespace EdpPlatform.GridData;

/// <summary>Words the way out of a misspelt name.</summary>
internal static class Spelling
{
    private const int MostNamesListed = 24;
    private const int LongestNameCompared = 64;

    /// <summary>"Did you mean 'x'?" when a known name is near, and otherwise the known names.</summary>
    public static string Suggest(string given, IEnumerable<string> known)
    {
        var names = known.ToList();
        var nearest = names.MinBy(name => Distance(given, name));
        if (nearest is null)
        {
            return "There are none to choose from.";
        }

        return Distance(given, nearest) <= Math.Max(2, given.Length / 3)
            ? $"Did you mean '{nearest}'?"
            : $"Choose from: {List(names, MostNamesListed)}.";
    }

    /// <summary>The first few names, and how many more there are.</summary>
    public static string List(IReadOnlyCollection<string> names, int most = 10) =>
        string.Join(", ", names.Take(most)) + (names.Count > most ? $" and {names.Count - most} more" : "");

    private static int Distance(string given, string name)
    {
        var a = given[..Math.Min(given.Length, LongestNameCompared)].ToUpperInvariant();
        var b = name[..Math.Min(name.Length, LongestNameCompared)].ToUpperInvariant();
        if (a == b)
        {
            return 0;
        }

        // A name that only lacks its unit, as "rampUp" does, counts as near.
        if (a.Length >= 3 && b.StartsWith(a, StringComparison.Ordinal))
        {
            return 2;
        }

        var row = Enumerable.Range(0, b.Length + 1).ToArray();
        for (var i = 1; i <= a.Length; i++)
        {
            var diagonal = row[0];
            row[0] = i;
            for (var j = 1; j <= b.Length; j++)
            {
                (diagonal, row[j]) = (row[j], Math.Min(Math.Min(row[j], row[j - 1]) + 1, diagonal + (a[i - 1] == b[j - 1] ? 0 : 1)));
            }
        }

        return row[b.Length];
    }
}
