using System.Collections.Immutable;

namespace EdpPlatform.Plugins.DualGradient;

/// <summary>One agent's prices under the flow (12), which both variants follow: add up the drift, then advance by a step of time.</summary>
internal sealed class PriceFlow
{
    /// <summary>The share of the longest stable step that is taken.</summary>
    public const double StepShare = 0.9;

    private readonly AgentContext _context;
    private readonly TrackingResponse _response;
    private ImmutableArray<double> _demandShareMw;

    public PriceFlow(AgentContext context)
    {
        _context = context;
        Prices = context.FirstPrices();
        Drift = new double[context.Rows];
        ScheduleMw = new double[context.Steps];
        _response = new TrackingResponse(context);
        _demandShareMw = context.DemandShareMw;
    }

    public double[] Prices { get; }

    /// <summary>Each price's rate of change, which is in MW.</summary>
    public double[] Drift { get; }

    public double[] ScheduleMw { get; }

    public void Change(Unit unit, ImmutableArray<double> demandShareMw)
    {
        _demandShareMw = demandShareMw;
        _response.Change(unit);
    }

    public void Measure(Measurement measurement)
    {
        _demandShareMw = measurement.DemandShareMw;
        _response.Follow(measurement);
    }

    public void BeginStep() => _demandShareMw.CopyTo(Drift);

    /// <summary>Adds the pull of one neighbour's prices.</summary>
    public void Couple(ReadOnlySpan<double> theirPrices, double gain)
    {
        for (var row = 0; row < Prices.Length; row++)
        {
            Drift[row] += gain * (theirPrices[row] - Prices[row]);
        }
    }

    /// <summary>Takes off the unit's output, and moves the prices.</summary>
    public void Advance(double timeStep)
    {
        // (5). The penalty makes it the response at the step's end, which is stable however flat the cost.
        var ownDrift = Drift.AsSpan(_context.FirstOwnRow, _context.Steps);
        _response.Solve(Prices.AsSpan(_context.FirstOwnRow, _context.Steps), timeStep, ownDrift, ScheduleMw);
        for (var step = 0; step < ownDrift.Length; step++)
        {
            ownDrift[step] -= ScheduleMw[step];
        }

        for (var row = 0; row < Prices.Length; row++)
        {
            Prices[row] += timeStep * Drift[row];
        }
    }
}
