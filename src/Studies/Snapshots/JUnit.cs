using System.Text;
using System.Xml;
using System.Xml.Linq;
using EdpPlatform.Platform.Output;

namespace EdpPlatform.Studies.Snapshots;

/// <summary>Writes a snapshot check as the JUnit XML that CI servers show.</summary>
internal static class JUnit
{
    private const int MostLines = 200;
    private const int TimeDecimals = 3;

    public static void Write(string path, IReadOnlyList<SnapshotOutcome> outcomes)
    {
        XAttribute[] counts =
        [
            new("name", "edp snapshot"),
            new("tests", outcomes.Count),
            new("failures", outcomes.Count(outcome => !outcome.Passed)),
            new("errors", 0),
        ];
        var suite = new XElement("testsuite", counts, outcomes.Select(TestCase));
        OutputFolder.WriteFile(path, new XDocument(new XElement("testsuites", counts, suite)).Save);
    }

    private static XElement TestCase(SnapshotOutcome outcome) => new(
        "testcase",
        new XAttribute("classname", Legal(outcome.Scenario)),
        new XAttribute("name", outcome.Solver),
        new XAttribute("time", Math.Round(outcome.Seconds, TimeDecimals)),
        outcome.Passed ? null : Failure(outcome.Faults),
        outcome.Notes.Count == 0 ? null : new XElement("system-out", Legal(string.Join('\n', outcome.Notes.Take(MostLines)))));

    private static XElement Failure(IReadOnlyList<string> faults) =>
        new("failure", new XAttribute("message", Legal(faults[0])), Legal(string.Join('\n', faults.Take(MostLines))));

    private static string Legal(string text) => string.Concat(text.EnumerateRunes().Select(rune => IsLegal(rune) ? rune.ToString() : " "));

    private static bool IsLegal(Rune rune) => !rune.IsBmp || XmlConvert.IsXmlChar((char)rune.Value);
}
