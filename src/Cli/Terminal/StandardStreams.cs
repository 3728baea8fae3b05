using System.Runtime.InteropServices;
using System.Text;

namespace EdpPlatform.Cli.Terminal;

/// <summary>Takes over standard output and error, so that no failure to write ends the process.</summary>
internal sealed class StandardStreams : IDisposable
{
    /// <summary>
    /// SIGXFSZ, which would end the process when a file reaches the size allowed to it. Ignored, it fails that write alone.
    /// </summary>
    private const PosixSignal FileTooLarge = (PosixSignal)25;

    private const int BufferCharacters = 16 * 1024;

    private readonly GuardedStream _output = new(Console.OpenStandardOutput);
    private readonly PosixSignalRegistration? _fileTooLarge;

    /// <param name="isForPrograms">Whether the output is JSON, which is UTF-8 whatever the terminal's encoding.</param>
    public StandardStreams(bool isForPrograms)
    {
        var utf8 = new UTF8Encoding(encoderShouldEmitUTF8Identifier: false);
        var terminal = Console.OutputEncoding.CodePage == utf8.CodePage ? utf8 : Console.OutputEncoding;
        Console.SetOut(Writer(_output, isForPrograms ? utf8 : terminal));
        Console.SetError(Writer(new GuardedStream(Console.OpenStandardError), terminal));
        _fileTooLarge = OperatingSystem.IsWindows() ? null : PosixSignalRegistration.Create(FileTooLarge, signal => signal.Cancel = true);
        if (isForPrograms)
        {
            // A flush opens the stream, while the descriptor still leads where the user sent it.
            _output.Flush();
            NativeOutput.SendToStandardError();
        }
    }

    public void ThrowIfOutputFailed()
    {
        if (_output.Fault is { } cause)
        {
            throw new InputException($"Cannot write to standard output: {cause} Send it to a place that is open and has room.");
        }
    }

    public void Dispose()
    {
        _fileTooLarge?.Dispose();
        _output.Dispose();
    }

    private static StreamWriter Writer(Stream stream, Encoding encoding) => new(stream, encoding, BufferCharacters) { AutoFlush = true };
}
