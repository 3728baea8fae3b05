namespace EdpPlatform.Platform;

/// <summary>A family of rows with what the host needs beyond what solvers see.</summary>
internal interface IPhaseRows : IRowFamily
{
    /// <summary>The same constraints over a phase's steps, under its demand.</summary>
    IPhaseRows For(Phase window);

    /// <summary>The rows of a time slice, which gets a share of what the steps before it have left of each budget.</summary>
    /// <param name="earlierMw">The activity of the whole horizon's rows, as far as it is decided.</param>
    IPhaseRows After(double[] earlierMw);

    /// <summary>Only those that must hold, each of which may now be violated at a price; null when there are none.</summary>
    IPhaseRows? Elastic(double price);

    /// <summary>The branches whose flows a constraint sums. Through them it bears on the price at each bus.</summary>
    IEnumerable<(int Branch, double Weight)> BranchesOf(int constraint);

    /// <summary>A constraint's name in the scenario.</summary>
    string IdOf(int constraint);

    /// <summary>What one MW of a constraint's rows is in the user's own figures.</summary>
    double ScaleOf(int constraint);
}
