using FastTrr.Input;
using FastTrr.Recorded;
using static System.FormattableString;

namespace FastTrr.Diagnostics.Recordings;

/// <summary>
/// Tests that ⟨exp(−εS′)⟩ = 1, in each driven setup and over all of them.
/// Averaging the setups adds their signals, and cancels noise that they share.
/// </summary>
internal sealed class FluctuationTheorem : ICheck<RecordedData>
{
    /// <summary>A mean this close to 1 passes even if it has no spread, since its sum is rounded.</summary>
    private const double Rounding = 1e-9;

    /// <summary>A mean this many times too large or too small is wrong, whatever its error.</summary>
    private const double GrossFactor = 100;

    public IEnumerable<Finding> Check(RecordedData evidence)
    {
        SetupAverages[] driven = [.. evidence.Setups.Where(setup => setup.Epsilon != 0)];
        if (driven.Length == 0)
        {
            return [];
        }

        var ofEach = driven.SelectMany(setup => Violations(evidence, [setup]));
        return ofEach.Concat(Violations(evidence, driven)).Take(1);
    }

    private static IEnumerable<Finding> Violations(RecordedData data, SetupAverages[] group)
    {
        var average = Combination.Average(group);
        double threshold = Combination.Threshold(group);
        string where = group.Length == 1 ? Invariant($"for ε = {group[0].Epsilon:g6}") : "over the driven setups";
        foreach (int timeIndex in data.LatestTimesFirst)
        {
            double mean = average.Mean(timeIndex, data.Sums.Fluctuation);
            double error = average.Error(timeIndex, data.Sums.Fluctuation);

            // A grossly wrong scale leaves one trajectory in charge of both the mean and its error.
            bool isPlausible = mean is > 1 / GrossFactor and < GrossFactor;
            if (!isPlausible || Math.Abs(mean - 1) > threshold * error + Rounding)
            {
                yield return new Finding(
                    Invariant($"⟨exp(−εS′)⟩ is {mean:g5} ± {error:g2} {where} at t = {data.Plan.Times[timeIndex]:g4}, ")
                    + "but must be 1.",
                    Remedy: "Check β, the units and the sign of V (the energy is U − εhV), the values of ε, "
                    + "and that the system starts in equilibrium.");
            }
        }
    }
}
