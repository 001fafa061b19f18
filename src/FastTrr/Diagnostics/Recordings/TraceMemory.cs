using FastTrr.Input;
using FastTrr.Recorded;

namespace FastTrr.Diagnostics.Recordings;

/// <summary>Tests that consecutive blocks of one trace are uncorrelated, as its error bars assume.</summary>
internal sealed class TraceMemory : ICheck<RecordedData>
{
    /// <summary>In standard errors of the correlation of independent blocks, which is 1/√blocks.</summary>
    private const double Significant = 3;

    public IEnumerable<Finding> Check(RecordedData evidence)
    {
        var trace = evidence.Setups[0];
        int lastIndex = evidence.Plan.Times.Length - 1;
        double threshold = Significant / Math.Sqrt(trace.Filled.Length);
        bool IsRemembered(int observable)
        {
            double ofMean = Correlation(trace, timeIndex: 0, evidence.Sums.Moment(observable, power: 0));
            double ofResponse = Correlation(trace, lastIndex, evidence.Sums.Moment(observable, power: 1));
            return Math.Max(ofMean, ofResponse) > threshold;
        }

        if (Enumerable.Range(0, evidence.Plan.Observables.Count).Any(IsRemembered))
        {
            yield return new Finding(
                "The trace is short for how long the system remembers, or it drifts, "
                + "so the error bars may be too small.",
                Remedy: "Record a longer trace.");
        }
    }

    /// <summary>Between each block and the one before it.</summary>
    private static double Correlation(SetupAverages trace, int timeIndex, int quantity)
    {
        double Influence(int block) => trace.Influence(block, timeIndex, quantity);

        double covariance = trace.Filled.Skip(1).Sum(block => Influence(block) * Influence(block - 1));
        double variance = trace.Filled.Sum(block => Math.Pow(Influence(block), 2));
        return covariance / variance;
    }
}
