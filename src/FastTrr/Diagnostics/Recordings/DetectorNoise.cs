using FastTrr.Diagnostics.Estimates;
using FastTrr.Input;
using FastTrr.Statistics;
using static System.FormattableString;

namespace FastTrr.Diagnostics.Recordings;

/// <summary>
/// Notices white noise that V and O share. It enters S′ and O in the same row, and so adds β·h·σ² to trr χ₁.
/// It shows as a spike of the covariance at lag 0, above the decay that the later lags continue.
/// </summary>
internal sealed class DetectorNoise : ICheck<RecordedData>
{
    /// <summary>A V that stays exactly as it is in this share of its steps jumps, and has no white noise.</summary>
    private const double StillShareOfJumps = 1.0 / 3;

    /// <summary>A spike that lifts lag 1 too, by this share of itself, is taken for a fast relaxation.</summary>
    private const double LargestEcho = 0.25;

    public IEnumerable<Finding> Check(RecordedData evidence)
    {
        var memory = new RowMemory(evidence);
        Estimate[] estimates = [.. evidence.Linear(Estimator.Trr)];
        if (estimates.Length == 0 || memory.StillShare > StillShareOfJumps)
        {
            return [];
        }

        double threshold = FalseAlarms.Threshold([memory.Setup], comparisons: estimates.Length);
        var remembered = memory.Covariance(lag: 3);
        if (!(memory.IsKnown && remembered.Value > threshold * remembered.Error))
        {
            const string Why = "V shows no memory over four evenly spaced rows";
            return [RecordedData.NotTested("detector noise", Why)];
        }

        var spike = Spike(memory, lag: 0);
        bool isWhite = Spike(memory, lag: 1).Value < LargestEcho * spike.Value;
        return isWhite && spike.Value > threshold * spike.Error
            ? estimates.SelectMany(estimate => SharedNoise(evidence, memory, estimate, threshold))
            : [];
    }

    /// <summary>The autocovariance at a lag, less what one exponential through the next two lags gives there.</summary>
    private static Measured Spike(RowMemory memory, int lag)
    {
        var next = memory.Covariance(lag + 1);
        return memory.Covariance(lag) - next * next / memory.Covariance(lag + 2);
    }

    private static IEnumerable<Finding> SharedNoise(
        RecordedData data, RowMemory memory, Estimate estimate, double threshold)
    {
        // Without noise, the first step would lose more than the second by the factor by which V decays in a step.
        int observable = estimate.Curve.Observable;
        var first = memory.SharedLoss(lag: 1, observable);
        var second = memory.SharedLoss(lag: 2, observable) - first;
        var shared = (first - second * memory.Covariance(lag: 1) / memory.Covariance(lag: 2)).Reading;

        double[] errors = [.. data.Grid.Reported.Select(point => data.Settings.Beta * point.Drive * shared.Value)];
        var worst = Deviation.Largest(errors, estimate);
        if (shared.Significance > threshold && worst.StandardErrors > Deviation.NoticeableBias)
        {
            string name = Spelling.Printable(estimate.Response.Observable);
            yield return new Finding(
                Invariant($"V and {name} seem to share detector noise, with a covariance of σ² = {shared}. ")
                + $"It adds βhσ² to {estimate.Response.Label}, which is {worst}, and spoils the higher orders.",
                Remedy: "Take V and O from separate detectors, or use conventional. "
                + "If this is real motion that is faster than the rows, recording more often will show it.");
        }
    }
}
