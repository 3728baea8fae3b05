using System.Globalization;
using NodaTime;

namespace EdpPlatform.GridData;

/// <summary>The rows that cover a horizon, picked by their times. A fault in any other row does not stop it.</summary>
internal sealed class RowsByTime : RowSelection
{
    private readonly ProfileWindow window;
    private readonly Instant start;
    private readonly Instant end;
    private readonly List<RowSpan> needed;

    public RowsByTime(Timeline timeline, ProfileWindow window, Instant start)
        : base(timeline.Source.Table, timeline.Source.Columns)
    {
        Timeline = timeline;
        this.window = window;
        this.start = start;
        end = start + (window.StepLength * window.Steps);
        Warnings.AddRange(timeline.Warnings);

        var near = timeline.Spans.FindAll(span => span.End + span.Length > start && span.Start - span.Length < end);
        var extra = ExtraRows.MakeRoom(near, timeline.Mark.Value);
        needed = near.FindAll(span => span.End > start && span.Start < end);
        Rows = needed.ConvertAll(span => span.Row);
        CheckCover();
        CheckOddRows();
        if (extra.Intersect(Rows).FirstOrDefault() is { } row)
        {
            Warn(row, $"{Label(row)} lies between two regular rows. Each such row holds for the time up to its neighbour.");
        }

        WarnOfFiller();
    }

    public override Timeline Timeline { get; }

    public override IReadOnlyList<CsvRow> Rows { get; }

    public override IEnumerable<(int Step, CsvRow Row, double Weight)> Shares(int column, ICollection<string> warnings)
    {
        var sparse = needed.Exists(span => CellText.LacksValue(span.Row[column])) ? new SparseColumn(Timeline, column) : null;
        var stepTicks = window.StepLength.BclCompatibleTicks;
        foreach (var span in needed)
        {
            var row = sparse?.RowFor(span) ?? span.Row;
            var fromTicks = Math.Max(0, (span.Start - start).BclCompatibleTicks);
            var toTicks = (span.End - start).BclCompatibleTicks;
            for (var step = fromTicks / stepTicks; step < window.Steps && step * stepTicks < toTicks; step++)
            {
                var overlapTicks = Math.Min(toTicks, (step + 1) * stepTicks) - Math.Max(fromTicks, step * stepTicks);
                yield return ((int)step, row, (double)overlapTicks / stepTicks);
            }
        }

        if (sparse?.Spacing is { } spacing)
        {
            var name = CellText.Quote(Table.Names[column]);
            warnings.Add(Table.Remark(Table.Header, $"column {name} has a value only every {Minutes(spacing)}. Each holds for that long."));
        }
    }

    private void CheckCover()
    {
        if (needed.Find(span => span.Problem is not null) is { Problem: { } problem } faulty)
        {
            throw Table.Fault(faulty.Row, $"{Label(faulty.Row)} {problem}");
        }

        var covered = start;
        foreach (var (index, span) in needed.Index())
        {
            if (span.Start > covered)
            {
                throw Gap(covered, span.Start);
            }

            if (index > 0 && span.Start < covered)
            {
                throw Table.Fault(span.Row, Clash(needed[index - 1], span));
            }

            covered = span.End;
        }

        if (covered < end)
        {
            throw Gap(covered, end);
        }
    }

    /// <summary>An unreadable row among the horizon's may be one of them. Elsewhere it is only reported.</summary>
    private void CheckOddRows()
    {
        var oddRows = Timeline.Source.OddRows;
        if (oddRows.Count == 0)
        {
            return;
        }

        var taken = Rows.ToHashSet();
        bool IsTaken(CsvRow? row) => row is not null && taken.Contains(row);
        if (oddRows.Find(odd => IsTaken(odd.Before) && IsTaken(odd.After)) is { } among)
        {
            throw Table.Fault(among.Row, among.Problem);
        }

        // A lone row may seem long only because the rows beside it could not be read.
        if (needed is [var lone] && (window.Steps > 1 || lone.Length > Duration.FromHours(1)))
        {
            var neighbour = oddRows.Find(odd => (IsTaken(odd.Before) || IsTaken(odd.After)) && odd.Row.Width >= lone.Row.Width);
            if (neighbour is not null)
            {
                throw Table.Fault(neighbour.Row, $"{neighbour.Problem} Without it, line {lone.Row.Line} would hold for the whole horizon.");
            }
        }

        var count = oddRows.Count == 1 ? "This row is" : $"This and {oddRows.Count - 1} more such rows are";
        Warn(oddRows[0].Row, $"{oddRows[0].Problem} {count} skipped, since the other rows cover the horizon.");
    }

    private void WarnOfFiller()
    {
        var dates = needed.Select(span => span.Stamp.Date).ToHashSet();
        var others = Enumerable.Range(0, Table.Names.Count).Except(Columns.All).ToList();
        var filler = Timeline.Fillers.Find(stamp => dates.Contains(stamp.Date) && others.TrueForAll(column => stamp.Row[column].Length > 0)
            && others.Exists(column => !CellText.LacksValue(stamp.Row[column])));
        if (filler is not null)
        {
            Warn(filler.Row, $"{Label(filler.Row)} is skipped: that hour does not exist in {Timeline.Zone.Value.Id}, and its values are "
                + "zeros or copies. If they are real, set \"zone\" to the file's.");
        }
    }

    private string Clash(RowSpan before, RowSpan span)
    {
        if (before.Start != span.Start)
        {
            return $"{Label(span.Row)} overlaps line {before.Row.Line}, since most rows are {Minutes(before.Length)} apart. "
                + "Space the rows evenly.";
        }

        var wayOut = AreaAdvice(before.Row, span.Row)
            ?? $"Keep one row for each time, or name the column of times in \"timeColumn\".{ClockChangeHint(span.Start)}";
        var hidden = Table.Sheet.IsHidden(before.Row.Line) ? ", which is hidden" : "";
        return $"{Label(span.Row)} is a duplicate of the time on line {before.Row.Line}{hidden}. {wayOut}";
    }

    private InputException Gap(Instant from, Instant to)
    {
        var spans = Timeline.WholeFile();
        var before = spans.FindLast(span => span.End <= from).Stamp?.Row;
        var after = spans.Find(span => span.Start >= to).Stamp?.Row;
        bool Borders(CsvRow? row) => row is not null && (row == before || row == after);
        if (Timeline.Source.OddRows.Find(odd => Borders(odd.Before) || Borders(odd.After)) is { } inGap)
        {
            return Table.Fault(inGap.Row, inGap.Problem);
        }

        if (spans.Count == 0)
        {
            return Table.Fault(Table.Header, "no row has both a time that exists and a value. Add the rows of the horizon.");
        }

        var nearest = spans.MinBy(span => Math.Abs((span.Start - to).TotalSeconds)).Row;
        var stampHint = from == start && to < end && Timeline.MarkIsAssumed
            ? " If the stamps mark the end of each row, set \"stamp\" to \"end\"."
            : "";
        var problem = $"there is a gap: no row covers {Show(from)} to {Show(to)}. The nearest is {Label(nearest)}, "
            + $"and the file, read in {Timeline.Zone.Value.Id}, runs from {Show(spans[0].Start)} to {Show(spans.Max(span => span.End))}. "
            + $"Add the rows, or check the horizon's \"date\" and the file's \"zone\".{stampHint}{ClockChangeHint(from)}{Table.EndHint}";
        return Table.Fault(nearest, problem);
    }

    private string ClockChangeHint(Instant at)
    {
        var zone = Timeline.Zone.Value;
        var reach = Duration.FromHours(2);
        return zone.GetUtcOffset(at - reach) == zone.GetUtcOffset(at + reach) ? "" : $" {ClockTimeline.FixedOffsetHint(zone, at)}";
    }

    private string Show(Instant instant) => instant.InZone(window.Zone).ToString("uuuu-MM-dd HH:mmo<G>", CultureInfo.InvariantCulture);
}
