using System.Collections.Concurrent;
using System.Diagnostics;
using System.Text.Json.Nodes;

namespace EdpPlatform.Transport.Nats.Tests;

/// <summary>A real nats-server on 127.0.0.1 and real worker processes, all ended with the test.</summary>
internal sealed class Cluster : IDisposable
{
    /// <summary>How long a test waits for something that must happen. Only a test that fails waits it out.</summary>
    public static readonly TimeSpan Patience = TimeSpan.FromMinutes(2);

    private readonly string _program = Edp.Tool("nats-server");
    private readonly List<Process> _processes = [];
    private string _settings;
    private readonly string _userInfo;
    private Process _server;
    private BlockingCollection<string> _serverLog;

    public Cluster(int workers, string settings = "jetstream {}", string userInfo = "")
    {
        _settings = settings;
        _userInfo = userInfo;
        StartServer();
        Workers = [.. Enumerable.Range(0, workers).Select(_ => StartWorker())];
    }

    public TempFolder Folder { get; } = new();

    public int Port { get; private set; } = -1;

    public string Url => $"nats://{_userInfo}127.0.0.1:{Port}";

    public List<Process> Workers { get; }

    public Process StartWorker(params string[] options) => StartWorkerAt(Url, ["--jobs", "1", .. options]);

    /// <summary>Its temporary folder does not exist, since a worker must need none.</summary>
    public Process StartWorkerAt(string url, params string[] options)
    {
        var settings = Edp.Command(Folder.Root, ["worker", "--nats", url, .. options]);
        settings.Environment["TMPDIR"] = Folder.PathOf("missing");
        var worker = Keep(Process.Start(settings));
        AssertMentions(worker.StandardOutput.ReadLine() ?? worker.StandardError.ReadToEnd(), "Worker ready");
        return worker;
    }

    public Process Start(params string[] arguments) => Keep(Edp.Start(Folder.Root, [.. arguments, "--nats", Url]));

    public Edp Run(params string[] arguments) => Edp.In(Folder.Root, [.. arguments, "--nats", Url]);

    public Process Keep(Process process)
    {
        _processes.Add(Process.GetProcessById(process.Id));
        return process;
    }

    public void RestartServer() => RestartServer(_settings);

    public void RestartServer(string settings)
    {
        _settings = settings;
        _server.Kill();
        _server.WaitForExit();
        StartServer();
    }

    /// <summary>The server's next line that has some text.</summary>
    public string AwaitServerLog(string text)
    {
        while (_serverLog.TryTake(out var line, Patience))
        {
            if (line.Contains(text, StringComparison.Ordinal))
            {
                return line;
            }
        }

        throw new InvalidOperationException($"nats-server never said '{text}'.");
    }

    public void Dispose()
    {
        foreach (var process in _processes)
        {
            process.Kill();
            process.WaitForExit();
        }

        Folder.Dispose();
    }

    public static string WithoutTime(JsonNode result)
    {
        result.AsObject().Remove("solveSeconds");
        return result.ToJsonString();
    }

    private void StartServer()
    {
        _server = Keep(
            Edp.StartProgram(
                _program,
                Folder.Root,
                "-a",
                "127.0.0.1",
                "-p",
                $"{Port}",
                "-c",
                Folder.Write("nats.conf", _settings.Replace("jetstream {}", $"jetstream {{ store_dir: '{Folder.Root}' }}"))));
        _serverLog = [];
        FollowLog(_server.StandardError, _serverLog);
        Port = int.Parse(AwaitServerLog("client connections on").Split(':')[^1], null);
        AwaitServerLog("Server is ready");
    }

    private static void FollowLog(StreamReader log, BlockingCollection<string> lines) => new Thread(() =>
    {
        while (log.ReadLine() is { } line)
        {
            lines.Add(line);
        }

        lines.CompleteAdding();
    })
    { IsBackground = true }.Start();
}
