using System.Collections.Concurrent;
using System.IO.Compression;
using System.Runtime.InteropServices;
using System.Text;
using System.Text.Json.Nodes;

namespace EdpPlatform.Platform.Tests;

/// <summary>The FMU of pair.c and a scenario for it, in a folder of their own. A test changes either before it runs them.</summary>
internal sealed class TestFmu : IDisposable
{
    /// <summary>In the order of their value references.</summary>
    private static readonly (string Name, string Type, string Causality, string Unit)[] Variables =
    [
        ("hz", "Real", "output", "Hz"), ("outA", "Real", "output", "MW"), ("outB", "Real", "output", ""),
        ("load", "Real", "input", ""), ("setA", "Real", "input", "MW"), ("setB", "Real", "input", ""),
        ("onA", "Boolean", "input", ""), ("onB", "Boolean", "input", ""),
        ("firstA", "Real", "parameter", ""), ("firstB", "Real", "parameter", ""),
        ("inertia", "Real", "parameter", "s"), ("fault", "Integer", "parameter", ""),
    ];

    private static readonly ConcurrentDictionary<int, Lazy<byte[]>> Libraries = new();

    private readonly int _version;

    public TestFmu(int version = 2)
    {
        _version = version;
        var processor = RuntimeInformation.ProcessArchitecture == Architecture.Arm64 ? "aarch64" : "x86_64";
        var (system, extension) = OperatingSystem.IsMacOS() ? ("darwin", "dylib") : ("linux", "so");
        LibraryPath = $"binaries/{(version == 2 ? $"{system}64" : $"{processor}-{system}")}/pair.{extension}";
        Files = new() { [LibraryPath] = Library(version) };
        Description = Describe();
        Folder = new TempFolder();
    }

    /// <summary>The values of the parameter 'fault'. Most strike in the step after 0.5 s.</summary>
    public enum Fault
    {
        Fails = 1,
        Discards,
        Ends,
        Dies,
        Diverges,
        Warns,
        Hangs,
        ReturnsEarly,
        WillNotStart,
    }

    public TempFolder Folder { get; }

    public string LibraryPath { get; }

    public Dictionary<string, byte[]> Files { get; }

    public string Description { get; set; }

    public Action<ZipArchive> AddEntries { get; set; } = _ => { };

    public Func<byte[], byte[]> Spoil { get; set; } = bytes => bytes;

    /// <summary>It starts at 70 and 40 MW. Each machine's governor gives 40 MW for each hertz, and the time constant is 0.5 s.</summary>
    public JsonNode Scenario { get; } = JsonNode.Parse($$$"""
        {"demand": {"mw": 110}, {{{TwoUnits}}},
         "simulation": {"seconds": 1, "nominalHz": 50, "disturbances": [{"atSeconds": 0.5, "addMw": 8}],
           "plant": {"fmu": "pair.fmu", "frequency": "hz", "load": "load", "parameters": {}, "units": {
             "A": {"setpoint": "setA", "output": "outA", "online": "onA"},
             "B": {"setpoint": "setB", "output": "outB", "online": "onB"} } } } }
        """);

    public static byte[] Library(int version)
    {
        var compiler = Edp.Tool("cc");
        return Libraries.GetOrAdd(version, _ => new(() => Compile(compiler, version))).Value;
    }

    /// <summary>Sets a key of the scenario, by a path in which 'plant' is short for 'simulation/plant'. Null removes it.</summary>
    public TestFmu With(string path, string json)
    {
        var keys = (path.StartsWith("plant", StringComparison.Ordinal) ? $"simulation/{path}" : path).Split('/');
        var parent = keys[..^1].Aggregate(Scenario, (node, key) => node is JsonArray ? node[int.Parse(key, provider: null)] : node[key]);
        parent.AsObject().Remove(keys[^1]);
        if (json is not null)
        {
            parent[keys[^1]] = JsonNode.Parse(json.Replace('\'', '"'));
        }

        return this;
    }

    public TestFmu With(Fault fault) => With("plant/parameters/fault", $"{(int)fault}");

    /// <summary>Puts a machine on each of two buses, with 110 MW of load between them.</summary>
    public TestFmu OnTwoBuses(bool areJoined)
    {
        Folder.Write("two.m", $"""
            mpc.version = '2';
            mpc.baseMVA = 100;
            mpc.bus = [1 3 {(areJoined ? 0 : 20)} 0 0 0 1 1 0 230 1 1.1 0.9; 2 2 {(areJoined ? 110 : 90)} 0 0 0 1 1 0 230 1 1.1 0.9];
            mpc.gen = [1 0 0 0 0 1 100 1 100 0; 2 0 0 0 0 1 100 1 100 0];
            mpc.branch = [1 2 0.02 0.1 0 0 0 0 0 0 {(areJoined ? 1 : 0)} -360 360];
            mpc.gencost = [2 0 0 3 0.1 10 0; 2 0 0 3 0.05 20 0];
            """);
        With("grid", "'two.m'").With("demand", null).With("generators", null).With("simulation/disturbances", null);
        return With("plant/units", "{'G1': {'setpoint': 'setA', 'output': 'outA'}, 'G2': {'setpoint': 'setB', 'output': 'outB'} }");
    }

    public TestFmu Describing(string text, string replacement)
    {
        Assert.Contains(text, Description, StringComparison.Ordinal);
        Description = Description.Replace(text, replacement, StringComparison.Ordinal);
        return this;
    }

    /// <summary>Writes both, and returns the scenario's path.</summary>
    public string Write()
    {
        using var bytes = new MemoryStream();
        using (var zip = new ZipArchive(bytes, ZipArchiveMode.Create))
        {
            foreach (var (path, content) in Files.Append(new("modelDescription.xml", Encoding.UTF8.GetBytes(Description))))
            {
                using var entry = zip.CreateEntry(path).Open();
                entry.Write(content);
            }

            AddEntries(zip);
        }

        Folder.Write("pair.fmu", Spoil(bytes.ToArray()));
        return Folder.Write("pair.json", Scenario.ToJsonString());
    }

    public RunResult Simulate(string solver = "none") => Host.Simulate(Read(Write()), new() { Solver = solver });

    public void AssertRefuses(params string[] parts) => AssertRefused(() => Simulate(), ["pair.json, line 1: simulation.", .. parts]);

    public void Dispose() => Folder.Dispose();

    private static byte[] Compile(string compiler, int version)
    {
        using var folder = new TempFolder();
        var source = Repository.PathOf("tests/Platform.Tests/Fmi/pair.c");
        string[] arguments = ["-shared", "-fPIC", $"-DFMI={version}", source, "-lm", "-o", "pair"];
        var build = Edp.Finish(Edp.StartProgram(compiler, folder.Root, arguments));
        Assert.True(build.ExitCode == 0, build.Errors);
        return File.ReadAllBytes(folder.PathOf("pair"));
    }

    private string Describe() => $$"""
        <fmiModelDescription fmiVersion="{{_version}}.0" modelName="pair" {{(_version == 2 ? "guid" : "instantiationToken")}}="{pair}">
          <CoSimulation modelIdentifier="pair"/>
          <LogCategories><Category name="logEvents"/><Category name="logStatusError"/></LogCategories>
          <ModelVariables>{{string.Concat(Enumerable.Range(0, Variables.Length).Select(DescribeVariable))}}</ModelVariables>
        </fmiModelDescription>
        """;

    private string DescribeVariable(int reference)
    {
        var (name, type, causality, unit) = Variables[reference];
        var identity = $"name=\"{name}\" valueReference=\"{reference}\" causality=\"{causality}\"";
        var details = (unit == "" ? "" : $" unit=\"{unit}\"") + (causality == "output" ? "" : " start=\"1\"");
        return _version == 2
            ? $"<ScalarVariable {identity}><{type}{details}/></ScalarVariable>"
            : $"<{type switch { "Real" => "Float64", "Integer" => "Int32", _ => type }} {identity}{details}/>";
    }
}
