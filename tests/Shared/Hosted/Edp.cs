using System.Diagnostics;
using System.Text.Json.Nodes;

namespace EdpPlatform.Testing;

/// <summary>The command line as a real process.</summary>
internal sealed record Edp(int ExitCode, string Output, string Errors)
{
    public JsonNode Json => JsonNode.Parse(Output);

    public static string Library => Path.Combine(AppContext.BaseDirectory, "edp.dll");

    public static ProcessStartInfo Command(string folder, params string[] arguments) => Settings("dotnet", folder, [Library, .. arguments]);

    public static Process Start(string folder, params string[] arguments) => Process.Start(Command(folder, arguments));

    public static Process StartProgram(string program, string folder, params string[] arguments) =>
        Process.Start(Settings(program, folder, arguments));

    /// <summary>Runs a line of the shell, in which edp is a function.</summary>
    public static Edp InShell(string folder, string line) =>
        Finish(StartProgram(Tool("sh"), folder, "-c", $"edp() {{ dotnet '{Library}' \"$@\"; }}; {line}"));

    public static void Signal(Process process, string signal) =>
        Assert.Equal(0, Finish(StartProgram(Tool("sh"), ".", "-c", $"kill -{signal} {process.Id}")).ExitCode);

    public static Edp Run(params string[] arguments) => In(Path.GetTempPath(), arguments);

    public static Edp In(string folder, params string[] arguments) => Finish(Start(folder, arguments));

    public static Edp Finish(Process process)
    {
        using (process)
        {
            var output = Drain(process.StandardOutput);
            var errors = Drain(process.StandardError);
            if (!process.WaitForExit(TimeSpan.FromMinutes(3)))
            {
                process.Kill(entireProcessTree: true);
                Assert.Fail($"The process hung: {errors.Result}");
            }

            return new(process.ExitCode, output.Result, errors.Result);
        }
    }

    /// <summary>The path of a program on PATH; skips the calling [SkippableFact] when there is none.</summary>
    public static string Tool(string name)
    {
        var path = (Environment.GetEnvironmentVariable("PATH") ?? "")
            .Split(Path.PathSeparator)
            .Append("/usr/sbin")
            .Select(folder => Path.Combine(folder, name))
            .FirstOrDefault(File.Exists);
        Skip.If(path is null, $"Needs '{name}' on PATH.");
        return path;
    }

    private static ProcessStartInfo Settings(string program, string folder, string[] arguments) => new(program, arguments)
    {
        WorkingDirectory = folder,
        RedirectStandardOutput = true,
        RedirectStandardError = true,
        Environment =
        {
            // Tests start hundreds of short processes, side by side. These compile less, and do not spin while others need the core.
            ["DOTNET_TC_QuickJitForLoops"] = "1",
            ["DOTNET_TC_CallCountThreshold"] = "200",
            ["DOTNET_ThreadPool_UnfairSemaphoreSpinLimit"] = "0",

            // Mapping each compiled method twice takes a quarter of a short process's time.
            ["DOTNET_EnableWriteXorExecute"] = "0",
        },
    };

    private static Task<string> Drain(StreamReader stream) =>
        Task.Factory.StartNew(stream.ReadToEnd, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);
}
