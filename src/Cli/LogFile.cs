using System.Globalization;
using System.Text;
using EdpPlatform.Cli.Terminal;
using EdpPlatform.Platform.Facade;
using Serilog;
using Serilog.Sinks.File;

namespace EdpPlatform.Cli;

/// <summary>The log under --out. Serilog would swallow a failed write, and then throw as it closes the file.</summary>
internal sealed class LogFile(string folder) : FileLifecycleHooks
{
    public const string Name = "edp.log";

    private Func<string?> _fault = () => null;

    public void AddTo(LoggerConfiguration configuration)
    {
        UserFiles.CheckWritable(folder);
        var path = Path.Combine(folder, Name);
        var cause = UserFiles.WhyRefused(() => new FileStream(path, FileMode.Append, FileAccess.Write, FileShare.ReadWrite).Dispose());
        if (cause is not null)
        {
            throw Failure(cause);
        }

        configuration.WriteTo.File(path, formatProvider: CultureInfo.InvariantCulture, hooks: this);
    }

    public override Stream OnFileOpened(string path, Stream underlyingStream, Encoding encoding)
    {
        var guarded = new GuardedStream(() => underlyingStream);
        _fault = () => guarded.Fault;
        return guarded;
    }

    public void ThrowIfFailed()
    {
        if (_fault() is { } cause)
        {
            throw Failure(cause);
        }
    }

    private InputException Failure(string cause) =>
        new($"Cannot write the log {Path.Combine(folder, Name)}: {cause} Free some space, or choose another folder.");
}
