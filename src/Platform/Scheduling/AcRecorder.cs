namespace EdpPlatform.Platform.Scheduling;

/// <summary>Gathers the AC power flows of some steps into a result, and finds what is out of range.</summary>
internal sealed class AcRecorder
{
    /// <summary>Buses and branches, times steps, up to which each has its own lists. That is about 60 MB of JSON.</summary>
    public const long MostListed = 1_000_000;

    /// <summary>An excess below this, in per unit or as a share of a rating, would not show in a warning's digits.</summary>
    private const double LeastExcess = 1e-4;

    /// <summary>Among steps whose excesses differ by less than the flow's accuracy, the first is named.</summary>
    private const double Rounding = 1e-6;

    private readonly int _steps;
    private readonly List<int> _notConvergedSteps = [];
    private readonly double[] _lossesMw;
    private readonly double[] _slackMw;
    private readonly double[] _lowestPu;
    private readonly double[] _highestPu;
    private readonly double[] _highestLoading;
    private readonly AcBusResult[] _buses;
    private readonly AcLineResult[] _lines;

    public AcRecorder(AcNetwork network, int steps)
    {
        _steps = steps;
        _lossesMw = Unknown();
        _slackMw = Unknown();
        _lowestPu = Unknown();
        _highestPu = Unknown();
        _highestLoading = Unknown();
        ListsEach = (long)(network.BusCount + network.Case.Branches.Count) * steps <= MostListed || steps == 1;
        ListsEach &= steps > 0;
        _buses = [.. network.Case.Buses.Zip(network.Data.Buses, NewBus)];
        _lines = [.. network.Case.Branches.Select(NewLine)];
    }

    public bool ListsEach { get; }

    /// <summary>The first step with buses that no unit feeds, and its flow; null when there is none.</summary>
    public (int Step, AcSolution Solution)? FirstWithDeadBuses { get; private set; }

    public AcCheckResult Result => new()
    {
        NotConvergedSteps = _notConvergedSteps,
        LossesMw = _lossesMw,
        SlackMw = _slackMw,
        LowestVoltagePu = _lowestPu,
        HighestVoltagePu = _highestPu,
        HighestLoadingShare = _highestLoading,
        Buses = _buses,
        Lines = _lines,
    };

    /// <summary>Takes a step's flow, which is null when it did not converge.</summary>
    public void Add(int step, AcSolution? solution)
    {
        if (solution is null)
        {
            _notConvergedSteps.Add(step + 1);
            return;
        }

        _lossesMw[step] = solution.LossesMw;
        _slackMw[step] = solution.SlackMw;
        _lowestPu[step] = solution.LowestVoltagePu;
        _highestPu[step] = solution.HighestVoltagePu;
        _highestLoading[step] = solution.HighestLoadingShare;
        NoteViolations(step, solution);
    }

    /// <summary>Takes only the figures of each bus and line. With no steps to list them for, any number may stand for the time.</summary>
    public void NoteViolations(int step, AcSolution solution)
    {
        AddBuses(step, solution);
        AddLines(step, solution);
    }

    private static AcViolation? Worse(AcViolation? worst, int step, double value, double excess)
    {
        var excessToBeat = worst is null ? LeastExcess : worst.Excess + Rounding;
        return excess > excessToBeat ? new AcViolation(step, value, excess) : worst;
    }

    private void AddBuses(int step, AcSolution solution)
    {
        foreach (var (index, bus) in _buses.Index())
        {
            var voltagePu = solution.VoltagesPu[index];
            bus.VoltagePu?[step] = voltagePu;
            bus.AngleDegrees?[step] = double.RadiansToDegrees(solution.AnglesRadians[index]);
            if (solution.Types[index] == BusType.Dead)
            {
                FirstWithDeadBuses ??= (step, solution);
            }
            else
            {
                bus.Violation = Worse(bus.Violation, step, voltagePu, Math.Max(bus.MinPu - voltagePu, voltagePu - bus.MaxPu));
            }
        }
    }

    private void AddLines(int step, AcSolution solution)
    {
        foreach (var (index, line) in _lines.Index())
        {
            var flow = solution.Flows[index];
            var loadingShare = flow.Mva / line.Branch.LimitMw;
            line.FlowMw?[step] = flow.FromMva.Real;
            line.FlowMvar?[step] = flow.FromMva.Imaginary;
            line.LossesMw?[step] = flow.LossMw;
            line.LoadingShare?[step] = loadingShare;
            line.Violation = Worse(line.Violation, step, flow.Mva, loadingShare - 1);
        }
    }

    private AcBusResult NewBus(Bus bus, AcBus data) => new(bus.Number, data.MinPu, data.MaxPu)
    {
        VoltagePu = OwnList(),
        AngleDegrees = OwnList(),
    };

    private AcLineResult NewLine(Branch branch) => new(branch)
    {
        FlowMw = OwnList(),
        FlowMvar = OwnList(),
        LossesMw = OwnList(),
        LoadingShare = double.IsFinite(branch.LimitMw) ? OwnList() : null,
    };

    private double[]? OwnList() => ListsEach ? Unknown() : null;

    private double[] Unknown() => [.. Enumerable.Repeat(double.NaN, _steps)];
}
