using System.Text.Json;
using System.Text.Json.Nodes;

namespace EdpPlatform.Plugins.Tests;

/// <summary>
/// A seeded day of units with narrow ranges, slow ramps and long minimum times. Its demand and reserve are those of a random schedule
/// that keeps every limit, so it is feasible.
/// </summary>
internal sealed class TightDay
{
    private const int Steps = 24;
    private const int Units = 7;
    private const double ChanceToSwitch = 0.4;

    private readonly Random _random;
    private readonly int[] _demandMw = new int[Steps];
    private readonly int[] _reserveMw = new int[Steps];
    private readonly List<object> _generators = [];

    public TightDay(int seed)
    {
        _random = new Random(seed);
        for (var unit = 0; unit < Units; unit++)
        {
            AddUnit($"U{unit}");
        }
    }

    public JsonNode Json(bool hasReserve) => JsonSerializer.SerializeToNode(new
    {
        horizon = new { steps = Steps },
        demand = new { mw = _demandMw },
        reserveMw = hasReserve ? _reserveMw : new int[Steps],
        generators = _generators,
    });

    private void AddUnit(string id)
    {
        var maxMw = 10 * _random.Next(5, 31);
        var minMw = maxMw * _random.Next(85, 97) / 100;
        var rampMw = maxMw * _random.Next(3, 15) / 100;
        var (minUpHours, minDownHours) = (_random.Next(1, 9), _random.Next(1, 9));
        var initialMw = _random.Next(2) * _random.Next(minMw, maxMw + 1);
        _generators.Add(new
        {
            id,
            minMw,
            maxMw,
            initialMw,
            rampUpMwPerHour = rampMw,
            rampDownMwPerHour = rampMw,
            cost = new { constant = _random.Next(100, 900), linear = _random.Next(15, 55) },
            commitment = new { minUpHours, minDownHours, startCost = _random.Next(200, 3_000) },
        });

        var (mw, heldUntil) = (initialMw, 0);
        for (var step = 0; step < Steps; step++)
        {
            var wasOn = mw > 0;
            var switches = step >= heldUntil && mw <= minMw + rampMw && _random.NextDouble() < ChanceToSwitch;
            var isOn = wasOn != switches;
            var reachMw = isOn ? Math.Min(maxMw, Math.Max(mw, minMw) + rampMw) : 0;
            mw = isOn ? _random.Next(Math.Max(minMw, mw - rampMw), reachMw + 1) : 0;
            heldUntil = switches ? step + (isOn ? minUpHours : minDownHours) : heldUntil;
            _demandMw[step] += mw;
            _reserveMw[step] += reachMw - mw;
        }
    }
}
