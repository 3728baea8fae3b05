using System.Diagnostics;
using EdpPlatform.Bench;

// The benchmark starts itself for what needs a process of its own.
switch (args)
{
    case ["--empty"]:
        return;
    case ["--highs", var mps, .. var options]:
        Highs.Solve(mps, options);
        return;
    case ["--highs-search", var mps, .. var options]:
        Highs.Search(mps, options);
        return;
    case ["--measure", var file, var solver, var rounds]:
        Growth.Measure(file, solver, rounds);
        return;
    case ["--simulate", var scenario, var seconds]:
        Clock.Measure(scenario, seconds);
        return;
    default:
        Run(args);
        return;
}

static void Run(string[] args)
{
    var only = args is [_, "--only", var name, ..] ? name : null;
    using var bench = new Workbench(args[0]);
    var given = args.Skip(only is null ? 1 : 3).ToList();
    (string Name, Action Run)[] sections =
    [
        ("peers", () => Peers.Print(bench, given)),
        ("commitment", () => Commitments.Print(bench, given)),
        ("simulator", () => Simulator.PrintSpeed(bench)),
        ("clock", Clock.Print),
        ("growth", () => Growth.Print(bench)),
        ("start-up", () => StartUp.Print(bench)),
        ("rounds", () => Rounds.Print(bench, given)),
        ("workers", () => Workers.Print(bench)),
    ];
    var started = Stopwatch.GetTimestamp();
    Console.WriteLine(
        $"{Environment.ProcessorCount} cores, .NET {Environment.Version}, "
        + $"{System.Runtime.InteropServices.RuntimeInformation.RuntimeIdentifier}");
    foreach (var section in sections.Where(section => only is null || section.Name == only))
    {
        Console.WriteLine($"\n## {section.Name}\n");
        section.Run();
    }

    Console.WriteLine($"\nDone in {Stopwatch.GetElapsedTime(started).TotalSeconds:0} s.");
}
