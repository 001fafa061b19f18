using FastTrr.Diagnostics.Estimates;
using FastTrr.Estimation;
using FastTrr.Input;
using FastTrr.Recorded;

namespace FastTrr.Diagnostics.Recordings;

/// <summary>What the checks of recorded data look at.</summary>
/// <param name="Layout">Where each quantity lies among the sums.</param>
/// <param name="Moments">Those of each observable.</param>
/// <param name="Grid">The recorded times, and h between them.</param>
/// <param name="Settings">What was asked for.</param>
/// <param name="Estimates">What was estimated.</param>
internal sealed record RecordedData(
    SumLayout Layout,
    RecordedMoments[] Moments,
    TimeGrid Grid,
    AnalysisSettings Settings,
    EstimateSet Estimates)
{
    private const int MostProbeTimes = 32;

    /// <summary>The averages of each setup, by rising ε.</summary>
    public SetupAverages[] Setups => Moments[0].Setups;

    public EstimationPlan Plan => Estimates.Plan;

    /// <summary>The indices of the times that the checks look at.</summary>
    public int[] TimeIndices { get; } = ProbeTimes.Among(Estimates.Plan.Times.Length, MostProbeTimes);

    /// <summary>An estimator's χ₁ of each observable, or nothing if it has none.</summary>
    public IEnumerable<Estimate> Linear(Estimator estimator) =>
        Estimates.Each.Where(estimate => estimate.Response.Estimator == estimator && estimate.Response.Order == 1);

    /// <summary>The remark of a check that has no power on these data.</summary>
    public static Finding NotTested(string what, string why) => new($"Not tested: {what}, as {why}.")
    {
        IsAdvice = true,
    };
}
