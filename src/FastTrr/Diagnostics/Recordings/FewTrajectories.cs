using FastTrr.Input;
using static System.FormattableString;

namespace FastTrr.Diagnostics.Recordings;

/// <summary>Notices a setup in use that is too small for its error bars to be trusted.</summary>
internal sealed class FewTrajectories : ICheck<RecordedData>
{
    /// <summary>Below this, the mean of the trajectories is far from Gaussian and its error is rough.</summary>
    public const int Enough = 30;

    public IEnumerable<Finding> Check(RecordedData evidence)
    {
        var used = evidence.Plan.Recipes.SelectMany(recipe => recipe.Setups).Select(setup => evidence.Setups[setup]);
        var smallest = used.MinBy(setup => setup.Trajectories)!;
        if (smallest.Trajectories >= Enough)
        {
            yield break;
        }

        string count = Spelling.Count(smallest.Trajectories, "trajectory", "trajectories");
        yield return new Finding(
            Invariant($"The setup ε = {smallest.Epsilon:g6} has only {count}, too few for reliable error bars."),
            Remedy: "For one long equilibrium trace, set data.window.");
    }
}
