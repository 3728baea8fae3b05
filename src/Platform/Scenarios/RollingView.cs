namespace EdpPlatform.Platform.Scenarios;

/// <summary>Cuts a horizon into the windows that its time slices see. Each keeps every unit able to meet its own later limits.</summary>
internal sealed class RollingView
{
    private readonly Phase _whole;
    private readonly Outlook? _outlook;

    public RollingView(Phase whole, Phase? forecast, int lookahead)
    {
        var stepHours = whole.Problem.StepHours;
        _whole = whole;
        _outlook = forecast is null ? null : new Outlook(whole, forecast);
        Forecast = forecast;
        Lookahead = lookahead;
        FirstUnits = _outlook?.PlannedUnits() ?? [.. whole.Problem.Units.Select(unit => unit.WithReachableLimits(stepHours))];
        LaterLimits = Array.ConvertAll(FirstUnits, unit => Scenarios.LaterLimits.Of(unit, stepHours));
    }

    /// <summary>What windows see beyond their first step; null when they see what will be.</summary>
    public Phase? Forecast { get; }

    /// <summary>The steps in a window.</summary>
    public int Lookahead { get; }

    /// <summary>The whole horizon's units, as the first slice finds them.</summary>
    public Unit[] FirstUnits { get; }

    /// <summary>By unit.</summary>
    public IReadOnlyList<LaterLimits?> LaterLimits { get; }

    /// <param name="firstStep">The window's first step.</param>
    /// <param name="units">The <see cref="FirstUnits"/>, as the steps before have left them.</param>
    public Phase Window(int firstStep, Unit[] units)
    {
        var steps = Math.Min(Lookahead, _whole.Problem.Steps - firstStep);
        var window = _outlook?.Window(firstStep, steps, units) ?? KnownWindow(firstStep, steps, units);
        var narrowed = window.Problem.Units.Zip(LaterLimits, (unit, later) => later?.Narrow((Generator)unit, firstStep) ?? unit);
        return window with { Problem = window.Problem with { Units = [.. narrowed] } };
    }

    /// <summary>Some steps as they come about.</summary>
    public Phase KnownWindow(int firstStep, int steps, Unit[] units) =>
        Windows.Cut(_whole, firstStep, steps, [.. units.Select(unit => unit.Cut(firstStep, steps, _whole.Problem))]);
}
