using System.Collections.Immutable;

namespace EdpPlatform.Platform.Scenarios;

/// <summary>What a window sees of a day that was forecast: the actual in its first step, and the forecast beyond.</summary>
internal sealed class Outlook(Phase actual, Phase forecast)
{
    private readonly DispatchProblem _problem = actual.Problem;

    /// <summary>The whole horizon's units as they are planned with: their own ramps and costs, and the forecast's limits.</summary>
    public Unit[] PlannedUnits() => [.. _problem.Units.Zip(forecast.Problem.Units, Planned)];

    /// <param name="first">The window's first step.</param>
    /// <param name="steps">Its length.</param>
    /// <param name="units">The <see cref="PlannedUnits"/>, as the steps before have left them.</param>
    public Phase Window(int first, int steps, Unit[] units)
    {
        var window = Windows.Cut(forecast, first, steps, [.. units.Select((unit, index) => Seen(unit, index, first, steps))]);
        var demandMw = window.Problem.DemandMw.ToBuilder();
        for (var balance = 0; balance < demandMw.Count / steps; balance++)
        {
            demandMw[balance * steps] = _problem.DemandMw[balance * _problem.Steps + first];
        }

        var buses = actual.BusDemand is { } known && window.BusDemand is { } expected
            ? expected with { Known = (first, known.Scale[first]) }
            : null;
        var reserveMw = ReserveMw(window.Problem, first);
        var problem = window.Problem with { DemandMw = demandMw.ToImmutable(), ReserveMw = reserveMw };
        return (window with { BusDemand = buses, Problem = problem }).WithRowsPosedAnew();
    }

    private ImmutableArray<double> ReserveMw(DispatchProblem expected, int first)
    {
        if (_problem.ReserveMw.IsEmpty && expected.ReserveMw.IsEmpty)
        {
            return [];
        }

        var reserveMw = expected.ReserveMw.IsEmpty ? [.. new double[expected.Steps]] : expected.ReserveMw;
        return reserveMw.SetItem(0, _problem.ReserveMw.IsEmpty ? 0 : _problem.ReserveMw[first]);
    }

    /// <summary>Each step's limits, narrowed as far as they allow to what keeps the next step's within the ramps' reach.</summary>
    private Unit Planned(Unit real, Unit expected)
    {
        if (real is not Generator generator || expected is not Generator limits)
        {
            return real;
        }

        var minMw = limits.MinMw.ToBuilder();
        var maxMw = limits.MaxMw.ToBuilder();
        for (var step = _problem.Steps - 2; step >= 0; step--)
        {
            (minMw[step], maxMw[step]) = Toward(generator, step + 1, limits.LimitsMw(step), (minMw[step + 1], maxMw[step + 1]));
        }

        var expectedReach = generator with { MaxMw = limits.MaxMw, ReachesMw = limits.ReachesMw };
        return expectedReach.Narrowed(minMw.ToImmutable(), maxMw.ToImmutable());
    }

    private Unit Seen(Unit planned, int index, int first, int steps)
    {
        var cut = planned.Cut(first, steps, _problem);
        if (cut is not Generator generator)
        {
            return cut;
        }

        var real = (Generator)_problem.Units[index];
        var limitsMw = real.LimitsMw(first);
        var (minMw, maxMw) = first + 1 < _problem.Steps ? Toward(real, first + 1, limitsMw, planned.LimitsMw(first + 1)) : limitsMw;
        return generator with
        {
            MinMw = generator.MinMw.SetItem(0, minMw),
            MaxMw = generator.MaxMw.SetItem(0, maxMw),
            ReachesMw = generator.ReachesMw.SetItem(0, real.ReachMw(first)),
        };
    }

    private (double Min, double Max) Toward(Generator unit, int next, (double Min, double Max) ownMw, (double Min, double Max) nextMw)
    {
        // A unit that may be off can also escape its later limits, which is for LaterLimits to weigh.
        if (unit.Commitment is not null || !unit.RampsInto(next))
        {
            return ownMw;
        }

        return (
            Math.Clamp(nextMw.Min - unit.RampUpMwPerHour * _problem.StepHours, ownMw.Min, ownMw.Max),
            Math.Clamp(nextMw.Max + unit.RampDownMwPerHour * _problem.StepHours, ownMw.Min, ownMw.Max));
    }
}
