using System.Numerics;

namespace EdpPlatform.GridData;

/// <summary>What a power flow is given at a bus, and so what it must find there.</summary>
internal enum BusType : byte
{
    /// <summary>In an island with no unit, so without voltage.</summary>
    Dead,

    /// <summary>Active and reactive power are given.</summary>
    PQ,

    /// <summary>Active power and the voltage's magnitude are given.</summary>
    PV,

    /// <summary>The voltage is given, and the bus supplies whatever its island lacks.</summary>
    Slack,
}

/// <summary>The loads and units of one AC power flow, by bus. Shunts are part of the network.</summary>
internal sealed class AcInjections(AcNetwork network)
{
    /// <summary>What a slack bus holds when none of its units has a setpoint.</summary>
    private const double NominalPu = 1;

    private readonly double?[] _setpointsPu = new double?[network.BusCount];
    private readonly bool[] _hasUnit = new bool[network.BusCount];

    /// <summary>Each bus's generation less its load.</summary>
    public Complex[] NetMva { get; } = new Complex[network.BusCount];

    /// <summary>Whether each reference bus is a slack, as in MATPOWER, and not just an island's first.</summary>
    private bool KeepsEveryReference { get; init; }

    /// <summary>The case's own loads, outputs and setpoints.</summary>
    public static AcInjections OfCase(AcNetwork network)
    {
        var injections = new AcInjections(network) { KeepsEveryReference = true };
        foreach (var (index, bus) in network.Case.Buses.Index())
        {
            injections.AddLoad(index, bus.LoadMw, network.Data.Buses[index].LoadMvar);
        }

        foreach (var (generator, unit) in network.Case.Generators.Zip(network.Data.Generators))
        {
            injections.AddUnit(network.Topology.IndexOf(generator.Bus)!.Value, unit.Mw, unit.Mvar, unit.SetpointPu);
        }

        return injections;
    }

    public void Clear()
    {
        Array.Clear(NetMva);
        Array.Clear(_setpointsPu);
        Array.Clear(_hasUnit);
    }

    public void AddLoad(int bus, double mw, double mvar) => NetMva[bus] -= new Complex(mw, mvar);

    /// <summary>Adds a unit in service. Of several setpoints on one bus the last holds, as in MATPOWER.</summary>
    public void AddUnit(int bus, double mw, double mvar, double? setpointPu)
    {
        NetMva[bus] += new Complex(mw, mvar);
        _setpointsPu[bus] = setpointPu ?? _setpointsPu[bus];
        _hasUnit[bus] = true;
    }

    /// <summary>The voltage of a PV or slack bus.</summary>
    public double SetpointPu(int bus) => _setpointsPu[bus] ?? NominalPu;

    /// <summary>Fills in each bus's type, and each island's slack bus, which is -1 where it has no unit.</summary>
    public void Classify(Span<BusType> types, Span<int> slackOfIsland)
    {
        slackOfIsland.Fill(-1);
        for (var bus = 0; bus < types.Length; bus++)
        {
            ref var slack = ref slackOfIsland[network.Topology.IslandOf(bus)];
            if (_hasUnit[bus] && (slack < 0 || ClaimOf(bus) > ClaimOf(slack)))
            {
                slack = bus;
            }
        }

        for (var bus = 0; bus < types.Length; bus++)
        {
            types[bus] = TypeOf(bus, slackOfIsland[network.Topology.IslandOf(bus)]);
        }
    }

    private BusType TypeOf(int bus, int slack)
    {
        if (slack < 0)
        {
            return BusType.Dead;
        }

        if (bus == slack || (KeepsEveryReference && ClaimOf(bus) == SlackClaim.Reference))
        {
            return BusType.Slack;
        }

        return _setpointsPu[bus] is null ? BusType.PQ : BusType.PV;
    }

    private SlackClaim ClaimOf(int bus)
    {
        if (_setpointsPu[bus] is null)
        {
            return SlackClaim.LastResort;
        }

        return network.Case.Buses[bus].IsReference ? SlackClaim.Reference : SlackClaim.HoldsVoltage;
    }

    /// <summary>An island's slack is its first bus with the highest of these.</summary>
    private enum SlackClaim
    {
        LastResort,
        HoldsVoltage,
        Reference,
    }
}
