using EdpPlatform.Platform.Network;
using EdpPlatform.Platform.Simulation.Placement;

namespace EdpPlatform.Platform.Simulation.Tracing;

/// <summary>
/// Streams the rows of agents.csv to a temporary file as the run goes. They cannot go to the CSV at once, since its header must name
/// every reading, and an agent may give a new one in any round.
/// </summary>
internal sealed class AgentSpool(IReadOnlyList<string> agentIds, AgentTraceOptions options, Focus focus) : IAgentTrace
{
    /// <summary>
    /// By default, each doubling of the rounds adds about this many rows for a step, within the next two counts of rounds.
    /// </summary>
    private const int RowsPerDoubling = 20_000;

    private const int LeastRoundsPerDoubling = 10;
    private const int MostRoundsPerDoubling = 500;

    /// <summary>More names than this are values that a plugin has put into its names.</summary>
    private const int MostReadings = 256;

    private readonly Dictionary<string, int> _readingNumbers = new(StringComparer.Ordinal);
    private readonly Lock _reading = new();
    private BinaryWriter? _file;
    private long _rowCount;
    private long _rowsOnDisk;
    private int _nextRound = 1;
    private Subject? _subject;

    /// <summary>Why rows or readings are missing; null when none are.</summary>
    public string? Warning { get; private set; }

    public IReadOnlyList<string> ReadingNames => [.. _readingNumbers.OrderBy(name => name.Value).Select(name => name.Key)];

    private bool HasFailed { get; set; }

    public void Begin(Phase phase, IGatherer agents, int roundsBefore) =>
        _subject = new Subject(phase, focus.StepsIn(phase), agents, roundsBefore);

    public void Add(int rounds, IAgentPool pool, Presence presence, bool isFinalRound)
    {
        if (HasFailed || _subject is not { Steps.Length: > 0 } subject || !IsDue(subject.RoundsBefore + rounds, isFinalRound))
        {
            return;
        }

        var readings = pool.Report().Readings.Where(HasColumn).ToLookup(reading => reading.Agent);
        Attempt(() =>
        {
            _file ??= SpoolFile.Open(options.SpoolFolder);
            foreach (var agent in Enumerable.Range(0, agentIds.Count).Where(agent => presence.Agents[agent]))
            {
                Write(_file, subject, subject.RoundsBefore + rounds, agent, [.. readings[agent]]);
            }

            _file.Flush();
            _rowsOnDisk = _rowCount;
        });
    }

    public void ForEachRow(Action<AgentRow> take)
    {
        lock (_reading)
        {
            if (_file is null || _rowsOnDisk == 0)
            {
                return;
            }

            var reader = SpoolFile.Reread(_file);
            for (long row = 0; row < _rowsOnDisk; row++)
            {
                take(Read(reader));
            }
        }
    }

    // An odd stride sees both ends of a swing that takes two rounds.
    private bool IsDue(int round, bool isFinalRound)
    {
        if (options.EveryRounds is { } every)
        {
            return round % every == 0;
        }

        if (round < _nextRound)
        {
            return isFinalRound;
        }

        var roundsPerDoubling = Math.Clamp(RowsPerDoubling / agentIds.Count, LeastRoundsPerDoubling, MostRoundsPerDoubling);
        _nextRound = round + ((round / roundsPerDoubling) | 1);
        return true;
    }

    private bool HasColumn(Reading reading)
    {
        if (_readingNumbers.Count < MostReadings)
        {
            _readingNumbers.TryAdd(reading.Name, _readingNumbers.Count);
        }

        if (!_readingNumbers.ContainsKey(reading.Name))
        {
            Warning ??= $"agents.csv holds only the first {MostReadings} names of readings. Give readings the same names in every round.";
            return false;
        }

        return true;
    }

    // The file loses its name at once, so nothing is left behind however the process ends.
    private void Write(BinaryWriter file, Subject subject, int round, int agent, List<Reading> readings)
    {
        foreach (var step in subject.Steps)
        {
            var (price, mw) = subject.Agents.StateOf(agent, step);
            file.Write(round);
            file.Write(agent);
            file.Write(subject.Phase.FirstStep + step + 1);
            file.Write(price);
            file.Write(mw);
            file.Write7BitEncodedInt(readings.Count);
            foreach (var reading in readings)
            {
                file.Write7BitEncodedInt(_readingNumbers[reading.Name]);
                file.Write(reading.Value);
            }

            _rowCount++;
        }
    }

    private AgentRow Read(BinaryReader file)
    {
        var row = new AgentRow(
            Round: file.ReadInt32(),
            Agent: agentIds[file.ReadInt32()],
            Step: file.ReadInt32(),
            Price: file.ReadDouble(),
            Mw: file.ReadDouble(),
            Readings: new double?[_readingNumbers.Count]);
        for (var left = file.Read7BitEncodedInt(); left > 0; left--)
        {
            var column = file.Read7BitEncodedInt();
            row.Readings[column] = file.ReadDouble();
        }

        return row;
    }

    /// <summary>A full disk costs the rest of the rows, and not the run.</summary>
    private void Attempt(Action write)
    {
        try
        {
            write();
        }
        catch (Exception error) when (SpoolFile.IsRefusal(error))
        {
            HasFailed = true;
            Warning = $"agents.csv stops after {_rowsOnDisk:N0} rows, as no more could be written. Free some space, or raise --trace-every.";
        }
    }

    /// <summary>The problem that is being solved, the steps of it that are wanted, and its agents.</summary>
    private sealed record Subject(Phase Phase, int[] Steps, IGatherer Agents, int RoundsBefore);
}
