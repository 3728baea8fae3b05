using System.IO.Compression;
using System.Text;

namespace EdpPlatform.Cli.Tests;

/// <summary>Files that are read right, or refused for what they are.</summary>
public class ProfileFolderTests
{
    private const string UnitCommitmentJl = """{"SOURCE": "x", "Generators": {"u1": {}}, "Parameters": {"Time horizon (h)": 2}, "Buses": {}}""";
    private const string Egret = """{"elements": {"generator": {}, "bus": {}}, "system": {"time_keys": ["1", "2"]}}""";

    [Theory]
    [InlineData(UnitCommitmentJl, false, "UnitCommitment.jl", "PGLib-UC")]
    [InlineData(UnitCommitmentJl, true, "UnitCommitment.jl", "PGLib-UC")]
    [InlineData(Egret, false, "Egret", "PGLib-UC")]
    [InlineData(Egret, true, "Egret", "PGLib-UC")]
    [InlineData("""{"generators": []}""", true, "gzip", "Unpack it")]
    public void Another_tools_day_is_called_by_its_name(string json, bool isPacked, params string[] phrases)
    {
        using var folder = new TempFolder();
        var path = folder.PathOf(isPacked ? "day.json.gz" : "day.json");
        using (Stream file = isPacked ? new GZipStream(File.Create(path), CompressionLevel.Fastest) : File.Create(path))
        {
            file.Write(Encoding.UTF8.GetBytes(json));
        }

        AssertRefused(() => Read(path), phrases);
    }

    [Fact]
    public void The_key_encoding_reaches_the_reader()
    {
        using var folder = new TempFolder();
        folder.Write("load.csv", CodePagesEncodingProvider.Instance.GetEncoding("koi8-r").GetBytes("МВт\n70\n"));
        var scenario = folder.Write("day.json", $$"""
            {"horizon": {"steps": 1}, "demand": {"mw": {"file": "load.csv", "column": "МВт", "encoding": "koi8-r"} }, {{TwoUnits}} }
            """);
        AssertNear([70], Run(scenario).DemandMw, 1e-9);
    }
}
