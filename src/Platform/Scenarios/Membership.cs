using System.Collections.Immutable;

namespace EdpPlatform.Platform.Scenarios;

/// <summary>Which agents and links are out of the network.</summary>
/// <param name="Absent">The ids of the agents that have left.</param>
/// <param name="Severed">The pairs of agents between which no link works.</param>
internal sealed record Membership(ImmutableArray<string> Absent, ImmutableArray<(string, string)> Severed)
{
    public static readonly string[] Keys = ["leave", "return", "linksDown", "linksUp"];

    public static Membership Whole { get; } = new([], []);

    /// <summary>In a simulation, the units that have tripped. Their agents stay.</summary>
    public ImmutableArray<string> Tripped { get; init; } = [];

    /// <summary>Who or what is out of the network, in words; null when nothing is.</summary>
    public string? FirstOut => (Absent, Severed) switch
    {
        ([var id, ..], _) => id,
        (_, [var (one, other), ..]) => $"the link between {one} and {other}",
        _ => null,
    };

    /// <summary>Reads what an event or a disturbance takes out, or brings back.</summary>
    public Membership After(JsonInput change, AgentNames agents)
    {
        var absent = Absent;
        var severed = Severed;
        var tripped = Tripped;
        foreach (var name in change["return"]?.Items() ?? [])
        {
            var id = agents.Resolve(name);
            if (!absent.Contains(id) && !tripped.Contains(id))
            {
                throw name.Error($"{id} has not left, so it cannot return. Check the earlier events.");
            }

            absent = absent.Remove(id);
            tripped = tripped.Remove(id);
        }

        foreach (var name in change["leave"]?.Items() ?? [])
        {
            var id = agents.Resolve(name);
            absent = absent.Contains(id) ? throw name.Error($"{id} has already left. Check the earlier events.") : absent.Add(id);
        }

        foreach (var link in change["linksUp"]?.Items() ?? [])
        {
            var pair = ReadPair(link, agents);
            severed = severed.Contains(pair) ? severed.Remove(pair) : throw link.Error("this link is not down. Check the earlier events.");
        }

        foreach (var link in change["linksDown"]?.Items() ?? [])
        {
            var pair = ReadPair(link, agents);
            severed = severed.Contains(pair) ? throw link.Error("this link is already down. Check the earlier events.") : severed.Add(pair);
        }

        return new Membership(absent, severed) { Tripped = tripped };
    }

    private static (string, string) ReadPair(JsonInput link, AgentNames agents)
    {
        link.WithKeys("from", "to");
        string from = agents.Resolve(link.Required("from"));
        string to = agents.Resolve(link.Required("to"));
        return string.CompareOrdinal(from, to) < 0 ? (from, to) : (to, from);
    }
}
