using FastTrr.Estimation;
using FastTrr.Recorded;

namespace FastTrr.Diagnostics.Recordings;

/// <summary>What the checks of recorded data look at.</summary>
/// <param name="Sums">Where each quantity lies among the sums.</param>
/// <param name="Setups">The averages of each setup, by rising ε.</param>
/// <param name="Plan">The observables, times and recipes.</param>
/// <param name="Settings">What was asked for.</param>
/// <param name="Responses">What was estimated.</param>
internal sealed record RecordedData(
    RecordedSums Sums,
    SetupAverages[] Setups,
    EstimationPlan Plan,
    AnalysisSettings Settings,
    IReadOnlyList<Response> Responses)
{
    /// <summary>The indices of the times after the start, latest first, since faults grow with time.</summary>
    public IEnumerable<int> LatestTimesFirst => Enumerable.Range(1, Plan.Times.Length - 1).Reverse();
}
