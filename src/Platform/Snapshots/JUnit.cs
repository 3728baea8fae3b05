using System.Xml;
using System.Xml.Linq;
using EdpPlatform.Platform.Results;

namespace EdpPlatform.Platform.Snapshots;

/// <summary>Writes a snapshot check as the JUnit XML that CI servers show.</summary>
internal static class JUnit
{
    private const int MostLines = 200;

    public static void Write(string path, IReadOnlyList<SnapshotOutcome> outcomes)
    {
        var cases = outcomes.Select(outcome => new XElement(
            "testcase",
            new XAttribute("classname", Legal(outcome.Scenario)),
            new XAttribute("name", outcome.Solver),
            new XAttribute("time", Math.Round(outcome.Seconds, 3)),
            outcome.Faults is [var first, ..] ? new XElement("failure", new XAttribute("message", Legal(first)), Legal(string.Join('\n', outcome.Faults.Take(MostLines)))) : null));
        XAttribute[] counts = [new("name", "edp snapshot"), new("tests", outcomes.Count), new("failures", outcomes.Count(outcome => outcome.Faults.Count > 0)), new("errors", 0)];
        OutputFolder.WriteFile(path, new XDocument(new XElement("testsuites", counts, new XElement("testsuite", counts, cases))).Save);
    }

    private static string Legal(string text) => string.Concat(text.EnumerateRunes().Select(rune => !rune.IsBmp || XmlConvert.IsXmlChar((char)rune.Value) ? rune.ToString() : " "));
}
