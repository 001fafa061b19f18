using FastTrr.Estimation;
using FastTrr.Input;
using FastTrr.Statistics;

namespace FastTrr.Sampling;

/// <summary>The first of a kind's gauges: <see cref="StartMemory"/>, and then <see cref="UndrivenDrift"/>.</summary>
internal readonly record struct StartGauges(int Watched, int Observables)
{
    public Range Memory => 0..StartMemory.CountGauges(Watched);

    public Range Drift => Memory.End..(Memory.End.Value + Observables);

    public int Count => Drift.End.Value;

    /// <summary>What they show of a run's starts.</summary>
    /// <param name="plan">The run's plan.</param>
    /// <param name="totals">Its accumulator.</param>
    /// <param name="watched">What the chains were judged by.</param>
    /// <param name="againstMemory">The remedy if they remember where they began.</param>
    /// <param name="againstDrift">That if an observable drifts.</param>
    public IEnumerable<Finding> Check(
        EstimationPlan plan, Welford totals, IReadOnlyList<Watched> watched, string againstMemory, string againstDrift)
    {
        int first = plan.Layout.Gauges.Start.Value;
        return
        [
            .. StartMemory.Check(watched, totals, first + Memory.Start.Value, againstMemory),
            .. UndrivenDrift.Check(plan.Summaries, totals, first + Drift.Start.Value, againstDrift),
        ];
    }
}
