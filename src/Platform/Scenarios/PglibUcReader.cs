using System.Collections.Immutable;
using System.Text.Json;

namespace EdpPlatform.Platform.Scenarios;

/// <summary>Reads a day of the PGLib-UC library, in that library's own keys. Its steps are hours.</summary>
internal sealed class PglibUcReader
{
    private static readonly string[] Keys = ["time_periods", "demand", "reserves", "thermal_generators", "renewable_generators"];

    private static readonly string[] ThermalKeys =
    [
        "name", "must_run", "power_output_minimum", "power_output_maximum", "ramp_up_limit", "ramp_down_limit", "ramp_startup_limit",
        "ramp_shutdown_limit", "time_up_minimum", "time_down_minimum", "power_output_t0", "unit_on_t0", "time_up_t0", "time_down_t0",
        "startup", "piecewise_production",
    ];

    private readonly JsonInput _root;
    private readonly int _steps;

    private PglibUcReader(JsonInput root)
    {
        _root = root.WithKeys(Keys);
        _steps = root.Required("time_periods").Whole(1, Limits.Steps);
    }

    public static bool Suits(JsonInput root) => (root["time_periods"] ?? root["thermal_generators"]) is not null;

    public static Scenario Read(JsonInput root, string argument, string[] warnings) => new PglibUcReader(root).Build(argument, warnings);

    private static bool Flag(JsonInput flag) =>
        flag.Kind is JsonValueKind.True or JsonValueKind.False ? flag.Flag() : flag.Whole(0, 1) == 1;

    private static string IdOf(JsonInput unit) =>
        string.IsNullOrWhiteSpace(unit.Key) ? throw unit.Error("this generator's name is empty. Give one.") : unit.Key;

    private static Commitment ReadCommitment(JsonInput unit)
    {
        var isOn = Flag(unit.Required("unit_on_t0"));
        var starts = unit.Required("startup").Items().Select(start => start.WithKeys("lag", "cost"));
        var hoursOn = unit.Required("time_up_t0").NotNegative();
        var hoursOff = unit.Required("time_down_t0").NotNegative();
        return new Commitment
        {
            MustRun = Flag(unit.Required("must_run")),
            MinUpHours = unit.Required("time_up_minimum").NotNegative(),
            MinDownHours = unit.Required("time_down_minimum").NotNegative(),
            StartCosts = CommitmentReader.ByRisingTime(starts.Select(start => (start.Required("lag"), start.Required("cost")))),
            StartMw = unit.Required("ramp_startup_limit").NotNegative(),
            StopMw = unit.Required("ramp_shutdown_limit").NotNegative(),
            InitiallyOn = isOn,
            InitialHours = isOn ? hoursOn : hoursOff,
        };
    }

    private static CostSpec ReadCost(JsonInput production)
    {
        if (production.Items().Count is 0 or > Limits.CostPoints)
        {
            throw production.Error($"it has {production.Items().Count} points. Give from 1 to the limit of {Limits.CostPoints:N0}.");
        }

        List<(double Mw, double CostPerHour)> points = [];
        foreach (var item in production.Items())
        {
            var point = (Mw: item.WithKeys("mw", "cost").Required("mw").Number(), CostPerHour: item.Required("cost").Number());
            if (points is [.., var last] && point != last && point.Mw <= last.Mw)
            {
                throw item.Error($"its {point.Mw} MW is not above the {last.Mw} MW before it. List the points by rising output.");
            }

            points.Add(point);
        }

        return new CostSpec(CostCurve.Zero, [.. points.Distinct()], production.Error);
    }

    private static void RequireOrder(JsonInput unit, Generator read)
    {
        for (var step = 0; step < read.MinMw.Length; step++)
        {
            if (read.MinMw[step] > read.MaxMw[step])
            {
                throw unit.Error(
                    $"its minimum of {read.MinMw[step]} MW is above its maximum of {read.MaxMw[step]} MW at step {step + 1}. Correct one.");
            }
        }
    }

    private Scenario Build(string argument, string[] warnings)
    {
        var thermal = _root.Required("thermal_generators").Members();
        var renewable = _root["renewable_generators"]?.Members() ?? [];
        var count = thermal.Count + renewable.Count;
        if (count is 0 or > Limits.Units || (long)count * _steps > Limits.UnitSteps)
        {
            throw _root.Error(
                $"it has {count:N0} generators. Give from 1 to the limits of {Limits.Units:N0} units and {Limits.UnitSteps:N0} units × steps.");
        }

        if (renewable.IntersectBy(thermal.Select(IdOf), IdOf).FirstOrDefault() is { } twin)
        {
            throw twin.Error($"'{twin.Key}' also names a thermal generator. Give each its own name.");
        }

        var problem = new DispatchProblem
        {
            Steps = _steps,
            StepHours = 1,
            Units = [.. thermal.Select(ReadThermal), .. renewable.Select(ReadRenewable)],
            DemandMw = Series(_root.Required("demand")),
            ReserveMw = _root["reserves"] is { } reserves ? SeriesReader.AsReserve(Series(reserves), reserves) : [],
        };
        var horizon = new Horizon(_steps, StepMinutes: 60, Zone: null, Start: null);
        return new Scenario(Path.GetFileNameWithoutExtension(_root.File), horizon, new NetworkSpec())
        {
            Argument = argument,
            Warnings = [.. warnings, .. CommitmentWarnings.Of(problem)],
            Balances = [new Balance("system", IsPool: false)],
            UnitBuses = [.. Enumerable.Repeat(-1, count)],
            Phases = [new Phase(problem, BusDemand: null)],
            Dynamics = renewable.ToDictionary(IdOf, _ => UnitDynamics.None),
            GeneratorCount = count,
            OwnUnitCount = count,
        };
    }

    private Generator ReadThermal(JsonInput unit)
    {
        unit.WithKeys(ThermalKeys);
        var minMw = unit.Required("power_output_minimum").Number();
        var maxMw = unit.Required("power_output_maximum").Number();
        var read = new Generator
        {
            Id = IdOf(unit),
            MinMw = [.. Enumerable.Repeat(minMw, _steps)],
            MaxMw = [.. Enumerable.Repeat(maxMw, _steps)],
            RampUpMwPerHour = unit.Required("ramp_up_limit").NotNegative(),
            RampDownMwPerHour = unit.Required("ramp_down_limit").NotNegative(),
            InitialMw = unit.Required("power_output_t0").Number(),
            Commitment = ReadCommitment(unit),
        };
        RequireOrder(unit, read);
        var cost = CostReader.Combine(read.Id, ReadCost(unit.Required("piecewise_production")), emission: null, 0, minMw, maxMw);
        return CommitmentReader.Completed(read with { Cost = cost }, unit.Error);
    }

    private Generator ReadRenewable(JsonInput unit)
    {
        unit.WithKeys("name", "power_output_minimum", "power_output_maximum");
        var read = new Generator
        {
            Id = IdOf(unit),
            MinMw = Series(unit.Required("power_output_minimum")),
            MaxMw = Series(unit.Required("power_output_maximum")),
            GivesReserve = false,
        };
        RequireOrder(unit, read);
        return read;
    }

    private ImmutableArray<double> Series(JsonInput list) => list.Items().Count == _steps
        ? [.. list.Items().Select(value => value.Number())]
        : throw list.Error($"it has {list.Items().Count} values, but 'time_periods' is {_steps}. Give one value per period.");
}
