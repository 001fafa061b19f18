using FastTrr.Input;
using FastTrr.Recorded;
using FastTrr.Statistics;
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
        SetupAverages[] others = [.. evidence.Setups.Where(setup => setup != largest)];
        var quantities = Quantities(evidence).ToArray();
        double threshold = FalseAlarms.ThresholdForAnyTails(comparisons: others.Length * quantities.Length);
        foreach (var setup in others)
        {
            foreach (var (name, quantity) in quantities)
            {
                var difference = Difference(setup, largest, quantity);
                double rounding = Rounding * Math.Abs(largest.Mean(timeIndex: 0, quantity));
                if (difference.AtLeast(threshold) > rounding)
                {
                    double usualError = (setup.Measure(0, quantity) - largest.Measure(0, quantity)).Error;
                    yield return Mismatch(name, difference with { Error = usualError }, setup, largest);
                    yield break;
                }
            }
        }

        // However far off they are, B blocks give a significance of √B at most.
        if (others.FirstOrDefault(setup => setup.Filled.Length < threshold * threshold) is { } small)
        {
            yield return RecordedData.NotTested(
                Invariant($"whether ε = {small.Epsilon:g6} starts like the other setups"), why: "it is too small");
        }
    }

    /// <summary>
    /// A small setup may well have missed a rare value, and then shows too little spread, or met one, and then shows
    /// more than is expected. So the error is the larger of those two, supposing that both setups are alike.
    /// </summary>
    private static Reading Difference(SetupAverages first, SetupAverages second, int quantity)
    {
        SetupAverages[] both = [first, second];
        var difference = first.Measure(timeIndex: 0, quantity) - second.Measure(timeIndex: 0, quantity);
        double commonMean = SetupAverages.Pool(both, timeIndex: 0, quantity).Value;

        double observed = Math.Pow(difference.Error, 2)
            + both.Sum(setup => Math.Pow(setup.Mean(timeIndex: 0, quantity) - commonMean, 2) / setup.Filled.Length);
        double squares = both.Sum(setup => setup.Trajectories * Math.Pow(setup.Spread(timeIndex: 0, quantity), 2));
        double expected = squares / first.Trajectories / second.Trajectories;
        return new Reading(difference.Value, Math.Sqrt(Math.Max(observed, expected)));
    }

    private static Finding Mismatch(string name, Reading difference, SetupAverages setup, SetupAverages largest) => new(
        $"The setups start from different distributions: at t = 0, ⟨{name}⟩ differs by {difference} "
        + Invariant($"between ε = {setup.Epsilon:g6} and ε = {largest.Epsilon:g6}."),
        Remedy: "Each must start in the unperturbed equilibrium.");

    private static IEnumerable<(string Name, int Quantity)> Quantities(RecordedData data)
    {
        yield return ("V", data.Layout.Potential);
        yield return ("V²", data.Layout.PotentialSquared);
        foreach (var (observable, name) in data.Plan.Observables.Index())
        {
            yield return (Spelling.Printable(name), data.Layout.Moment(observable, power: 0));
        }
    }
}
