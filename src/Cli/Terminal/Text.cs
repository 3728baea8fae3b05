namespace EdpPlatform.Cli.Terminal;

internal static class Text
{
    /// <summary>Users' text with its control characters made harmless, so that a name cannot drive the terminal.</summary>
    public static string Plain(string text) => text.AsSpan().ContainsAnyInRange('\0', '\x1f') || text.AsSpan().ContainsAnyInRange('\x7f', '\x9f')
        ? string.Concat(text.Select(letter => char.IsControl(letter) ? ' ' : letter))
        : text;

    public static string Count(long count, string noun) => $"{count:N0} {noun}{(count == 1 ? "" : "s")}";

    public static string Small(double? value) => value switch { null => "", 0 => "0", _ => $"{value:0.0e0}" };
}

internal static class Help
{
    public static string WithExample(string description, string example) => $"{description}\nExample: {example}";
}
