using EdpPlatform.Platform.Plugins;
using EdpPlatform.Studies.Sweeps;

namespace EdpPlatform.Studies.Comparisons;

/// <summary>One of the options that choose a comparison's solvers, in the order in which the user gave them.</summary>
/// <param name="Kind">Which option.</param>
/// <param name="Value">Its value, which may be a list.</param>
/// <param name="Key">The parameter, for <see cref="ChoiceKind.Set"/>.</param>
internal sealed record Choice(ChoiceKind Kind, string Value, string Key = "");

internal enum ChoiceKind
{
    Solver,
    Set,
    Label,
}

/// <summary>A solver with values of its parameters, under the name that tables and legends give it.</summary>
internal sealed record Contender(string Label, InstalledSolver Solver, IReadOnlyDictionary<string, string> Parameters);

/// <summary>Works out from the user's options what a comparison runs.</summary>
internal sealed class Contenders
{
    /// <summary>More is a sweep's work, which can resume.</summary>
    private const int MostContenders = 64;

    private readonly SolverCatalog _catalog;

    public Contenders(EdpHost host, IReadOnlyList<Choice> choices, bool isOfSimulation = false)
    {
        _catalog = host.Catalog;
        var common = choices.TakeWhile(choice => choice.Kind != ChoiceKind.Solver).ToList();
        if (common.Find(choice => choice.Kind == ChoiceKind.Label) is { } stray)
        {
            throw new InputException($"--label {stray.Value}: it names the --solver before it, and there is none. Put it after one.");
        }

        var groups = Groups(choices.Skip(common.Count));
        if (!AreSetApart(groups))
        {
            // What the governors do alone is the baseline of a simulation.
            var all = isOfSimulation ? _catalog.Solvers.Prepend(NoSolver.Installed) : _catalog.Solvers;
            var solvers = groups.Count > 0 ? groups.SelectMany(group => group.Solvers) : all;
            groups = [new Group([.. solvers], [.. choices])];
            common = [];
        }

        ParameterOwners.Require(Sets(common).Keys, [.. groups.SelectMany(group => group.Solvers)]);
        All = Labelled([.. groups.SelectMany(group => Variants(group, Sets(common)))]);
    }

    public List<Contender> All { get; }

    public List<string> Warnings { get; } = [];

    /// <summary>
    /// Whether each parameter belongs to the solver that it follows. That is so when the options make no sense otherwise: with a
    /// label, a solver named twice, or a parameter that is set after two solvers. If not, a parameter goes to all that have it.
    /// </summary>
    private static bool AreSetApart(List<Group> groups)
    {
        var solvers = groups.SelectMany(group => group.Solvers).ToList();
        var keys = groups.SelectMany(group => Sets(group.Choices).Keys).ToList();
        return groups.Exists(group => group.Label is not null)
            || solvers.Distinct().Count() < solvers.Count
            || keys.Distinct().Count() < keys.Count;
    }

    private static Dictionary<string, SweepAxis> Sets(IEnumerable<Choice> choices) => choices
        .Where(choice => choice.Kind == ChoiceKind.Set)
        .GroupBy(choice => choice.Key, choice => choice.Value)
        .ToDictionary(lists => lists.Key, lists => SweepAxis.Parse(lists.Key, $"--set {lists.Key}", lists, isParameter: true));

    private static IEnumerable<Contender> Variants(Group group, Dictionary<string, SweepAxis> common)
    {
        var own = Sets(group.Choices);
        ParameterOwners.Require(own.Keys, group.Solvers);
        foreach (var solver in group.Solvers)
        {
            var axes = own.Values.UnionBy(common.Values, axis => axis.Name).Where(axis => solver.Has(axis.Name)).ToList();
            RequireRoom(axes.Aggregate(1.0, (count, axis) => count * axis.MostValues));
            foreach (var values in SweepAxis.Combinations(axes.Select(axis => axis.Values)))
            {
                var parameters = axes.Select(axis => axis.Name).Zip(values).ToDictionary();
                yield return new Contender(group.Label ?? solver.Info.Name, solver, parameters);
            }
        }
    }

    private static void RequireRoom(double count)
    {
        if (count > MostContenders)
        {
            throw new InputException($"A comparison takes up to {MostContenders} runs. Give fewer values, or use 'edp sweep'.");
        }
    }

    /// <summary>What tells a contender from those that have its name.</summary>
    private static string Distinction(Contender contender, List<Contender> namesakes)
    {
        var solver = namesakes.Exists(other => other.Solver != contender.Solver) ? $" {contender.Solver.Info.Name}" : "";
        var values = contender.Parameters
            .Where(pair => namesakes.Exists(other => other.Parameters.GetValueOrDefault(pair.Key) != pair.Value))
            .Select(pair => $" {pair.Key}={pair.Value}");
        return solver + string.Concat(values);
    }

    private List<Group> Groups(IEnumerable<Choice> choices)
    {
        List<Group> groups = [];
        foreach (var choice in choices)
        {
            if (choice.Kind == ChoiceKind.Solver)
            {
                groups.Add(new Group([.. choice.Value.Split(',', StringSplitOptions.TrimEntries).Select(_catalog.Find)], []));
            }
            else if (choice.Kind == ChoiceKind.Label && (groups[^1].Label is not null || string.IsNullOrWhiteSpace(choice.Value)))
            {
                throw new InputException($"--label '{choice.Value}': give each --solver one label that is not empty, right after it.");
            }

            groups[^1].Choices.Add(choice);
        }

        return groups;
    }

    private List<Contender> Labelled(List<Contender> contenders)
    {
        RequireRoom(contenders.Count);
        List<Contender> labelled = [];
        foreach (var contender in contenders)
        {
            // A bad value must not wait until the runs before it are done.
            _ = new BoundParameters(contender.Solver, contender.Parameters);
            var label = contender.Label + Distinction(contender, contenders.FindAll(other => other.Label == contender.Label));
            if (labelled.Exists(earlier => earlier.Label == label))
            {
                Warnings.Add($"'{label}' is named twice, and runs once. To compare variants, put a different --set after each --solver.");
                continue;
            }

            labelled.Add(contender with { Label = label });
        }

        return labelled;
    }

    /// <summary>The solvers of one option, and the options from there to the next such.</summary>
    private sealed record Group(List<InstalledSolver> Solvers, List<Choice> Choices)
    {
        public string? Label => Choices.Find(choice => choice.Kind == ChoiceKind.Label)?.Value;
    }
}
