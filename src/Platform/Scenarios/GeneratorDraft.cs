using System.Collections.Immutable;

namespace EdpPlatform.Platform.Scenarios;

/// <summary>
/// A generator being read, or a responsive load, which is written in consumption and becomes a generator of negative output.
/// </summary>
internal sealed class GeneratorDraft(string id, Func<string, InputException> error, bool isLoad) : UnitDraft(id, error)
{
    private ImmutableArray<double> _minMw;
    private ImmutableArray<double> _maxMw;
    private double _rampUpMwPerHour = double.PositiveInfinity;
    private double _rampDownMwPerHour = double.PositiveInfinity;
    private double? _initialMw;
    private CostSpec? _emission;
    private Commitment? _commitment;
    private bool _hasOwnCommitment;
    private bool? _givesReserve;

    public bool IsLoad => isLoad;

    /// <summary>Whether it comes from a case that has no costs, and the scenario gave it none either.</summary>
    public bool LacksCost => IsFromCase && Cost is null;

    /// <summary>Once it is built, the fault in its limits that letting it be off would mend; otherwise null.</summary>
    public string? CannotRunUncommitted { get; private set; }

    public bool IsUnlimited => !_maxMw.IsDefault && (double.IsInfinity(_maxMw[0]) || double.IsInfinity(_minMw[0]));

    public override double FiniteReachMw =>
        _maxMw.IsDefault ? 0 : _minMw.Concat(_maxMw).Where(double.IsFinite).Select(Math.Abs).DefaultIfEmpty().Max();

    private bool IsFromCase { get; init; }

    public static GeneratorDraft From(GridGenerator unit, string file, SeriesReader series, bool mayBeOff) =>
        new($"G{unit.Row}", problem => InputException.At(file, unit.Line, problem), isLoad: false)
        {
            IsFromCase = true,
            Bus = unit.Bus,
            Cost = unit.Cost is { } cost ? CostReader.From(cost, file) : null,
            _minMw = series.Constant(unit.MinMw),
            _maxMw = series.Constant(unit.MaxMw),
            _rampUpMwPerHour = unit.RampMwPerHour,
            _rampDownMwPerHour = unit.RampMwPerHour,
            _commitment = mayBeOff ? CommitmentOf(unit, file) : null,
        };

    public override Unit Build(UnitSettings settings, int balance)
    {
        if (_maxMw.IsDefault)
        {
            throw Error(
                $"{Id} has no 'maxMw'. Add it; or, to change a unit of the grid, use the id of one in service, G and its row number.");
        }

        var minMw = IsUnlimited ? ImmutableArray.CreateRange(_minMw, mw => Math.Max(mw, -settings.UnlimitedMw)) : _minMw;
        var maxMw = IsUnlimited ? ImmutableArray.CreateRange(_maxMw, mw => Math.Min(mw, settings.UnlimitedMw)) : _maxMw;
        var largestMw = _maxMw.Max();

        // A case writes a load as a generator that gives nothing, and only the scenario can let a load be off.
        var onlyConsumes = isLoad || (largestMw <= 0 && minMw.Any(mw => mw < 0));
        var commitment = onlyConsumes && !_hasOwnCommitment ? null : _commitment;
        if (commitment is null && FirstCrossing(minMw, maxMw, settings.Horizon) is { } crossing)
        {
            // --commit is not known yet, and would make this an outage. Limits that always cross are rather a slip.
            var isSlip = largestMw > 0 && minMw.Min() > largestMw;
            CannotRunUncommitted = IsFromCase && !onlyConsumes && !isSlip ? crossing.Message : throw crossing;
            minMw = [.. minMw.Zip(maxMw, Math.Min)];
        }

        var defaultRamp = settings.DefaultRampSharePerHour is { } share && largestMw > 0 ? share * largestMw : double.PositiveInfinity;
        var up = double.IsFinite(_rampUpMwPerHour) ? _rampUpMwPerHour : defaultRamp;
        var down = double.IsFinite(_rampDownMwPerHour) ? _rampDownMwPerHour : defaultRamp;
        var unit = new Generator
        {
            Id = Id,
            Balance = balance,
            MinMw = isLoad ? Negated(maxMw) : minMw,
            MaxMw = isLoad ? Negated(minMw) : maxMw,
            RampUpMwPerHour = isLoad ? down : up,
            RampDownMwPerHour = isLoad ? up : down,
            InitialMw = isLoad ? 0 - _initialMw : _initialMw,
            Commitment = commitment,

            // A pool trades something other than the system's power.
            GivesReserve = _givesReserve ?? (!onlyConsumes && Pool is null),
        };
        unit = CommitmentReader.Completed(unit, Error);
        var (lowestMw, highestMw) = unit.RangeMw;
        return unit with { Cost = CostReader.Combine(Id, Cost, _emission, settings.EmissionPrice, lowestMw, highestMw) };
    }

    protected override void ApplyOwnKeys(JsonInput keys, SeriesReader series)
    {
        string[] ownKeys = isLoad ? ["benefit"] : ["cost", "emission", "commitment", "givesReserve", "dynamics"];
        keys.WithKeys(["id", "bus", "pool", "minMw", "maxMw", "rampUpMwPerHour", "rampDownMwPerHour", "initialMw", .. ownKeys]);
        _minMw = keys["minMw"] is { } min ? series.Read(min) : _minMw;
        _minMw = _minMw.IsDefault ? series.Constant(0) : _minMw;
        _maxMw = keys["maxMw"] is { } max ? series.Read(max) : _maxMw;
        _rampUpMwPerHour = keys["rampUpMwPerHour"]?.NotNegative() ?? _rampUpMwPerHour;
        _rampDownMwPerHour = keys["rampDownMwPerHour"]?.NotNegative() ?? _rampDownMwPerHour;
        _initialMw = keys["initialMw"]?.Number() ?? _initialMw;
        Cost = keys[ownKeys[0]] is { } cost ? CostReader.Read(cost, isLoad) : Cost;
        _emission = keys["emission"] is { } emission ? CostReader.Read(emission) : _emission;
        _givesReserve = keys["givesReserve"]?.Flag() ?? _givesReserve;
        if (keys["commitment"] is { } terms)
        {
            _commitment = CommitmentReader.Read(terms, _commitment ?? new Commitment(), hasInitialMw: _initialMw is not null);
            _hasOwnCommitment = true;
        }
    }

    private InputException? FirstCrossing(ImmutableArray<double> minMw, ImmutableArray<double> maxMw, Horizon horizon)
    {
        for (var t = 0; t < minMw.Length; t++)
        {
            if (minMw[t] > maxMw[t])
            {
                var wayOut = isLoad
                    ? "lower both"
                    : "give it a 'commitment', so that it stops and starts; or lower both, and it stays on at 0 MW";
                return Error($"{Id} has minMw {minMw[t]} above maxMw {maxMw[t]} at {horizon.Describe(t)}. For an outage, {wayOut}.");
            }
        }

        return null;
    }

    private static Commitment CommitmentOf(GridGenerator unit, string file) =>
        unit is { StartCost: >= 0 and <= JsonInput.LargestNumber, StopCost: >= 0 and <= JsonInput.LargestNumber }
            ? new Commitment { StartCosts = [new StartCost(0, unit.StartCost)], StopCost = unit.StopCost }
            : throw InputException.At(
                file,
                unit.Cost?.Line ?? unit.Line,
                $"G{unit.Row} has a STARTUP of {unit.StartCost} and a SHUTDOWN of {unit.StopCost}. Give finite costs of zero or more.");

    private static ImmutableArray<double> Negated(ImmutableArray<double> valuesMw) => ImmutableArray.CreateRange(valuesMw, mw => 0 - mw);
}
