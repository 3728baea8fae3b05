using System.CommandLine;
using System.Diagnostics;
using System.Globalization;
using System.Runtime.InteropServices;
using EdpPlatform.Cli.Commands;
using EdpPlatform.Cli.Terminal;
using EdpPlatform.Platform.Basics;
using Serilog;
using Serilog.Core;
using Serilog.Events;

namespace EdpPlatform.Cli;

/// <summary>What a command works with: the host, the log, standard output and Ctrl-C.</summary>
internal sealed class Session : IDisposable
{
    /// <summary>Programs such as timeout signal a process and then its group. Signals this close together are one request.</summary>
    private static readonly TimeSpan EchoTime = TimeSpan.FromSeconds(1);

    private readonly Logger _log;
    private readonly LogFile? _logFile;
    private readonly CancellationTokenSource _interrupt = new();
    private readonly PosixSignalRegistration[] _signals;
    private long _interruptedAt;

    /// <summary>Starts the log, which also goes to a file in <paramref name="outFolder"/> when there is one.</summary>
    public Session(ParseResult parsed, string? outFolder = null)
    {
        var configuration = new LoggerConfiguration().MinimumLevel.Debug().WriteTo.Console(
            parsed.GetValue(Shared.Verbose) ? LogEventLevel.Debug : LogEventLevel.Warning,
            "{Level:w}: {Message:l}{NewLine}{Exception}",
            CultureInfo.InvariantCulture,
            standardErrorFromLevel: LogEventLevel.Verbose);
        _logFile = outFolder is null ? null : new LogFile(outFolder);
        _logFile?.AddTo(configuration);
        _log = configuration.CreateLogger();
        Host = new EdpHost(new HostOptions { WorkFolder = ".", PluginsFile = parsed.GetValue(Shared.Plugins), Log = _log });
        _signals =
        [
            PosixSignalRegistration.Create(PosixSignal.SIGINT, OnSignal),
            PosixSignalRegistration.Create(PosixSignal.SIGTERM, OnSignal),
        ];

        // Whatever a plugin prints must not end up inside a JSON document.
        Output = Console.Out;
        Console.SetOut(Console.Error);
    }

    public EdpHost Host { get; }

    public ILogger Log => _log;

    public TextWriter Output { get; }

    /// <summary>Set by the first Ctrl-C. Another, a second or more later, ends the process at once.</summary>
    public CancellationToken Interrupt => _interrupt.Token;

    /// <summary>Reads a scenario while the plugins load on another core.</summary>
    public Scenario Load(string pathOrName) => Read(() =>
    {
        var plugins = Task.Run(() => Host.Solvers);
        var scenario = Host.LoadScenario(pathOrName);
        plugins.GetAwaiter().GetResult();
        return scenario;
    });

    /// <summary>Waits for something that only reads, unless Ctrl-C comes first.</summary>
    public T Read<T>(Func<T> read) => Interruptible.Run(read, Interrupt);

    /// <summary>To be called once the results are saved.</summary>
    public void ThrowIfLogFailed() => _logFile?.ThrowIfFailed();

    public void Warn(IEnumerable<string> warnings)
    {
        foreach (var warning in warnings)
        {
            _log.Warning("{Warning:l}", Text.Plain(warning));
        }
    }

    public void Dispose()
    {
        Console.SetOut(Output);
        Array.ForEach(_signals, signal => signal.Dispose());
        Host.Dispose();
        _log.Dispose();
        _interrupt.Dispose();
    }

    private void OnSignal(PosixSignalContext signal)
    {
        var now = Stopwatch.GetTimestamp();
        Interlocked.CompareExchange(ref _interruptedAt, now, comparand: 0);
        signal.Cancel = Stopwatch.GetElapsedTime(_interruptedAt, now) < EchoTime;
        _interrupt.Cancel();
    }
}
