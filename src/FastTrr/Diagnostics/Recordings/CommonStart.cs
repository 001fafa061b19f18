using FastTrr.Input;
using FastTrr.Recorded;
using static System.FormattableString;

namespace FastTrr.Diagnostics.Recordings;

/// <summary>Tests that all setups start from one equilibrium, by comparing each with the largest.</summary>
internal sealed class CommonStart : ICheck<RecordedData>
{
    /// <summary>Means that differ by less than this share of themselves are equal.</summary>
    private const double Rounding = 1e-9;

    public IEnumerable<Finding> Check(RecordedData evidence)
    {
        var largest = evidence.Setups.MaxBy(setup => setup.Trajectories)!;
        return evidence.Setups
            .Where(setup => setup != largest)
            .SelectMany(setup => Mismatches(evidence, setup, largest))
            .Take(1);
    }

    private static IEnumerable<Finding> Mismatches(RecordedData data, SetupAverages setup, SetupAverages largest)
    {
        var difference = Combination.Difference(setup, largest);
        double threshold = Combination.Threshold([setup, largest]);
        foreach (var (name, quantity) in Quantities(data))
        {
            double mean = difference.Mean(timeIndex: 0, quantity);
            double error = difference.Error(timeIndex: 0, quantity);
            if (Math.Abs(mean) > threshold * error + Rounding * Math.Abs(largest.Mean(timeIndex: 0, quantity)))
            {
                yield return new Finding(
                    "The setups start from different distributions: "
                    + Invariant($"at t = 0, ⟨{name}⟩ differs by {mean:g3} ± {error:g2} ")
                    + Invariant($"between ε = {setup.Epsilon:g6} and ε = {largest.Epsilon:g6}."),
                    Remedy: "Each must start in the unperturbed equilibrium.");
            }
        }
    }

    private static IEnumerable<(string Name, int Quantity)> Quantities(RecordedData data)
    {
        yield return ("V", data.Sums.Potential);
        yield return ("V²", data.Sums.PotentialSquared);
        foreach (var (observable, name) in data.Plan.Observables.Index())
        {
            yield return (Spelling.Printable(name), data.Sums.Moment(observable, power: 0));
        }
    }
}
