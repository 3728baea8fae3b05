namespace EdpPlatform.Platform.Scenarios;

/// <summary>Makes each bus's reactive load follow its active load, which is all that a scenario gives.</summary>
internal sealed class ReactiveLoad
{
    /// <summary>
    /// Load added to one bus has a power factor of at least 0.8. A bus may have a reactor beside a small PD, and its own
    /// ratio would then turn a few MW into enough Mvar to collapse the grid.
    /// </summary>
    private const double MostAddedMvarPerMw = 0.75;

    private readonly AcNetwork _network;
    private readonly double[] _caseMwByIsland;
    private readonly double[] _mwByIsland;

    public ReactiveLoad(AcNetwork network)
    {
        _network = network;
        _caseMwByIsland = new double[network.Topology.IslandCount];
        _mwByIsland = new double[network.Topology.IslandCount];
        foreach (var (index, bus) in network.Case.Buses.Index())
        {
            _caseMwByIsland[network.Topology.IslandOf(index)] += bus.LoadMw;
        }
    }

    /// <summary>Adds every bus's load. The given MW include GS, which the network already has as an admittance.</summary>
    public void AddLoads(ReadOnlySpan<double> busLoadMw, AcInjections injections)
    {
        Array.Clear(_mwByIsland);
        for (var bus = 0; bus < _network.BusCount; bus++)
        {
            _mwByIsland[_network.Topology.IslandOf(bus)] += busLoadMw[bus] - _network.Case.Buses[bus].ShuntMw;
        }

        for (var bus = 0; bus < _network.BusCount; bus++)
        {
            var mw = busLoadMw[bus] - _network.Case.Buses[bus].ShuntMw;
            injections.AddLoad(bus, mw, MvarAt(bus, mw));
        }
    }

    private double MvarAt(int bus, double mw)
    {
        var island = _network.Topology.IslandOf(bus);
        var islandScale = _caseMwByIsland[island] == 0 ? 1 : Math.Max(0, _mwByIsland[island] / _caseMwByIsland[island]);
        var caseMw = _network.Case.Buses[bus].LoadMw;
        var caseMvar = _network.Data.Buses[bus].LoadMvar;
        if (caseMw == 0)
        {
            return caseMvar * islandScale;
        }

        var scale = Math.Min(Math.Max(mw / caseMw, 0), islandScale);
        var addedMw = mw - scale * caseMw;
        return scale * caseMvar + addedMw * Math.Clamp(caseMvar / caseMw, -MostAddedMvarPerMw, MostAddedMvarPerMw);
    }
}
