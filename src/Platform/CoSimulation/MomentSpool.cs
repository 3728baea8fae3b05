using System.Runtime.InteropServices;

namespace EdpPlatform.Platform.CoSimulation;

/// <summary>Streams the rows of simulation.csv to a temporary file as the clock runs, so that memory does not grow with them.</summary>
internal sealed class MomentSpool(AgentTraceOptions options, SimulationClock clock, int islands, int units)
{
    /// <summary>By default a longer simulation has a row for every tenth sample, or hundredth, so that the file stays one to open.</summary>
    private const int MostRows = 100_000;

    /// <summary>So has one with many units. This many rows of one unit come to some 60 MB.</summary>
    private const int MostUnitRows = 1_200_000;

    private readonly Lock _reading = new();
    private BinaryWriter? _file;
    private long _rowsOnDisk;

    /// <summary>The ticks between two rows.</summary>
    public long Stride { get; } = options.EveryRounds * clock.TicksPerRound ?? DefaultStride(clock, units);

    /// <summary>Why rows are missing; null when none are.</summary>
    public string? Warning { get; private set; }

    public void Add(Moment moment)
    {
        if (Warning is not null)
        {
            return;
        }

        try
        {
            _file ??= SpoolFile.Open(options.SpoolFolder);
            Write(_file, moment);
            _file.Flush();
            _rowsOnDisk++;
        }
        catch (Exception error) when (SpoolFile.IsRefusal(error))
        {
            Warning = $"simulation.csv stops after {_rowsOnDisk:N0} rows, as no more could be written. Free some space, or raise --trace-every.";
        }
    }

    public void ForEachRow(Action<Moment> take)
    {
        lock (_reading)
        {
            var file = _file is null ? null : SpoolFile.Reread(_file);
            for (var row = 0; row < _rowsOnDisk && file is not null; row++)
            {
                take(Read(file));
            }
        }
    }

    private static long DefaultStride(SimulationClock clock, int units)
    {
        var stride = clock.TicksPerSample;
        while (clock.Ticks / stride > Math.Clamp(MostUnitRows / Math.Max(1, units), MostRows / 100, MostRows))
        {
            stride *= 10;
        }

        return stride;
    }

    private static void Write(BinaryWriter file, Moment moment)
    {
        file.Write(MemoryMarshal.AsBytes<double>([moment.Seconds, moment.CostPerHour, moment.Regret, moment.Flow is null ? 0 : 1]));
        file.Write(MemoryMarshal.AsBytes<FlowMoment>([moment.Flow ?? default]));
        file.Write(MemoryMarshal.AsBytes(moment.Islands.AsSpan()));
        file.Write(MemoryMarshal.AsBytes(moment.Units.AsSpan()));
    }

    private static T[] Read<T>(BinaryReader file, int count)
        where T : struct
    {
        var values = new T[count];
        file.ReadExactly(MemoryMarshal.AsBytes(values.AsSpan()));
        return values;
    }

    private Moment Read(BinaryReader file)
    {
        var (seconds, costPerHour, regret, hasFlow) = (file.ReadDouble(), file.ReadDouble(), file.ReadDouble(), file.ReadDouble() != 0);
        var flow = Read<FlowMoment>(file, 1)[0];
        return new Moment(seconds, costPerHour, regret, Read<IslandMoment>(file, islands), Read<UnitMoment>(file, units))
        {
            Flow = hasFlow ? flow : null,
        };
    }
}
