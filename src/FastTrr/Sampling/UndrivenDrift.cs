using FastTrr.Estimation;
using FastTrr.Input;
using FastTrr.Statistics;
using static System.FormattableString;

namespace FastTrr.Sampling;

/// <summary>Tests that no observable drifts at ε = 0, with one gauge for each.</summary>
internal static class UndrivenDrift
{
    /// <summary>A good time step moves a sum over a thousand coordinates by a few percent of its spread.</summary>
    private const double Negligible = 0.1;

    /// <summary>Writes each observable's change over the run. A plan without ε = 0 leaves them at zero.</summary>
    public static void Measure(EstimationPlan plan, BlockAverages averages, Span<double> gauges)
    {
        for (int setup = 0; setup < plan.Epsilons.Count; setup++)
        {
            if (plan.Epsilons[setup] != 0)
            {
                continue;
            }

            for (int observable = 0; observable < plan.Observables.Count; observable++)
            {
                var means = averages.Moment(observable, setup, power: 0);
                gauges[observable] = means[^1] - means[0];
            }
        }
    }

    public static IEnumerable<Finding> Check(
        IReadOnlyList<ObservableSummary> observables, Welford totals, int firstGauge, string remedy)
    {
        foreach (var (index, observable) in observables.Index())
        {
            double drift = totals.Means[firstGauge + index];
            double error = totals.StandardError(firstGauge + index);
            if (observable.Spread > 0 && Math.Abs(drift) > Negligible * observable.Spread + Reading.Significant * error)
            {
                yield return new Finding(
                    $"Without any drive, ⟨{Spelling.Printable(observable.Name)}⟩ drifts "
                    + Invariant($"by {drift:g2} ± {error:g2} during the run, so the paths are not in equilibrium."),
                    remedy);
                yield break;
            }
        }
    }
}
