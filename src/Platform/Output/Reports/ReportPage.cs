using System.Net;
using System.Text;
using EdpPlatform.Platform.Output.Charts;

namespace EdpPlatform.Platform.Output.Reports;

/// <summary>Builds one self-contained HTML page, top to bottom. Whatever it is given is text, never markup.</summary>
internal sealed class ReportPage(string title, string subtitle)
{
    private const int MostRows = 200;

    // Users' names are cut to what each place has room for.
    private const int MostTitleLetters = 160;
    private const int MostFactLetters = 120;
    private const int MostCellLetters = 80;
    private const int MostTextLetters = 2_000;

    // The policy makes the browser refuse scripts and requests even if escaping were ever to fail.
    private const string Head = """
        <!DOCTYPE html>
        <html lang="en">
        <head>
        <meta charset="utf-8">
        <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
        <meta name="viewport" content="width=device-width, initial-scale=1">
        <style>
        body { font: 15px/1.45 system-ui, Arial, sans-serif; color: #1b1f24; background: #fff; max-width: 900px; margin: 2em auto; padding: 0 1em; overflow-wrap: break-word; }
        h1 { font-size: 1.6em; margin: 0; }
        h2 { font-size: 1.15em; margin: 1.6em 0 .3em; break-after: avoid; }
        .note, dt { color: #555d66; font-size: .9em; margin: .2em 0; }
        .verdict { border-left: 6px solid #a86400; background: #fdf5e6; padding: .7em 1em; }
        .verdict strong { display: block; font-size: 1.25em; }
        .converged, .held { border-color: #117733; background: #eef7f0; }
        .infeasible, .solver-failed, .lost { border-color: #b3261e; background: #fcefee; }
        dl { display: flex; flex-wrap: wrap; gap: .6em 2.4em; }
        dd { margin: 0; font-size: 1.1em; font-weight: 600; }
        .table { overflow-x: auto; }
        table { border-collapse: collapse; width: 100%; font-variant-numeric: tabular-nums; }
        th, td { padding: .3em .6em; border-bottom: 1px solid #d8dce0; text-align: left; vertical-align: top; }
        .number { text-align: right; white-space: nowrap; }
        pre { background: #f3f5f7; padding: .6em .8em; white-space: pre-wrap; overflow-wrap: anywhere; }
        figure { margin: 0; break-inside: avoid; }
        svg { max-width: 100%; height: auto; }
        </style>
        """;

    private readonly StringBuilder _body = new();
    private readonly List<Chart> _charts = [];

    public ReportPage Verdict(RunStatus status, string message) =>
        Append($"<p id=\"verdict\" class=\"verdict {status.Name()}\"><strong>{status.Name()}</strong> {Escape(message)}</p>");

    /// <summary>Headline figures; one with an empty value is left out.</summary>
    public ReportPage Facts(params IEnumerable<(string Name, string Value)> facts)
    {
        var entries = facts
            .Where(fact => fact.Value.Length > 0)
            .Select(fact => $"<div><dt>{Escape(fact.Name)}</dt><dd>{Escape(fact.Value, MostFactLetters)}</dd></div>");
        return Append($"<dl>{string.Concat(entries)}</dl>");
    }

    public ReportPage Heading(string text) => Append($"<h2>{Escape(text)}</h2>");

    public ReportPage Note(string text) => text.Length == 0 ? this : Append($"<p class=\"note\">{Escape(text)}</p>");

    /// <summary>What the work was done under, a line for each solver, and the command that does it again.</summary>
    public ReportPage Provenance(Conditions conditions, IEnumerable<string> solvers, string command)
    {
        Heading("Conditions").Facts(conditions.Facts());
        solvers.Take(MostRows).ToList().ForEach(solver => Note(solver));
        return Note("To repeat it:").Append($"<pre id=\"command\">{Escape(command, int.MaxValue)}</pre>");
    }

    /// <summary>A headed list; nothing when there are no items.</summary>
    public ReportPage List(string heading, IReadOnlyList<string> items) => items.Count == 0
        ? this
        : Heading(heading)
            .Append($"<ul>{string.Concat(items.Take(MostRows).Select(item => $"<li>{Escape(item)}</li>"))}</ul>")
            .NoteOmitted(items.Count);

    /// <summary>A table whose first columns are text and the rest numbers. The last cell of a short row spans what is left.</summary>
    public ReportPage Table(string[] columns, IReadOnlyList<string[]> rows, int textColumns = 1)
    {
        var body = string.Concat(rows.Take(MostRows).Select(row => Row("td", row)));
        return Append($"<div class=\"table\"><table>\n{Row("th", columns)}{body}</table></div>").NoteOmitted(rows.Count);

        string Row(string tag, string[] cells) => $"<tr>{string.Concat(cells.Select((_, k) => Cell(tag, cells, k)))}</tr>\n";

        string Cell(string tag, string[] cells, int k)
        {
            if (k == cells.Length - 1 && cells.Length < columns.Length)
            {
                return $"<{tag} colspan=\"{columns.Length - k}\">{Escape(cells[k])}</{tag}>";
            }

            var alignment = k < textColumns ? "" : " class=\"number\"";
            return $"<{tag}{alignment}>{Escape(cells[k], MostCellLetters)}</{tag}>";
        }
    }

    /// <summary>A chart under its title; nothing for null, which stands for a chart with no data.</summary>
    public ReportPage Figure(Chart? chart, string note = "")
    {
        if (chart is null)
        {
            return this;
        }

        _charts.Add(chart);
        return Append($"<figure id=\"{Escape(chart.Name)}\">").Heading(chart.Title).Note(note).Append(chart.Svg).Append("</figure>");
    }

    public string ToHtml()
    {
        var heading = Escape(title, MostTitleLetters);
        return $"{Head}\n<title>{heading}</title>\n</head>\n"
            + $"<body>\n<h1>{heading}</h1>\n<p class=\"note\">{Escape(subtitle)}</p>\n{_body}</body>\n</html>\n";
    }

    /// <summary>Commits the files together with report.html and each chart's own, and removes those of an earlier run.</summary>
    public void CommitWith(OutputFolder files)
    {
        files.Add("report.html", ToHtml());
        foreach (var chart in _charts)
        {
            files.Add(ChartFiles.SvgOf(chart.Name), $"<?xml version=\"1.0\" encoding=\"utf-8\"?>\n{chart.Svg}\n");
            files.AddCsv(ChartFiles.CsvOf(chart.Name), chart.WriteCsv);
        }

        EarlierFiles.RemoveWith(files);
        files.Commit();
    }

    private static string Escape(string text, int mostLetters = MostTextLetters) => WebUtility.HtmlEncode(Labels.Plain(text, mostLetters));

    private ReportPage NoteOmitted(int rows) => rows > MostRows ? Note($"The first {MostRows} of {Figures.Number(rows)} are shown.") : this;

    private ReportPage Append(string html)
    {
        _body.Append(html).Append('\n');
        return this;
    }
}
