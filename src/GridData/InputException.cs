namespace EdpPlatform.GridData;

/// <summary>
/// A fault in what the user supplied. The message is fit to show as it is: it names the place, the cause and the way out.
/// </summary>
public sealed class InputException(string message, Exception? cause = null) : Exception(message, cause)
{
    internal static InputException At(string file, int line, string problem) => new($"{file}, line {line}: {problem}");
}
