using FastTrr.Input;
using FastTrr.Recorded;
using MathNet.Numerics.Distributions;
using static System.FormattableString;

namespace FastTrr.Diagnostics.Recordings;

/// <summary>Tests that consecutive blocks of one trace are uncorrelated, as its error bars assume.</summary>
internal sealed class TraceMemory : ICheck<RecordedData>
{
    public IEnumerable<Finding> Check(RecordedData evidence)
    {
        var trace = evidence.Setups[0];
        int lastIndex = evidence.Plan.Times.Length - 1;
        List<double> correlations = [];
        for (int observable = 0; observable < evidence.Moments.Length; observable++)
        {
            correlations.Add(Correlation(trace, timeIndex: 0, evidence.Layout.Moment(observable, power: 0)));
            correlations.Add(Correlation(trace, lastIndex, evidence.Layout.Moment(observable, power: 1)));
        }

        // Independent blocks have a correlation of 0 ± 1/√blocks.
        double threshold = -Normal.InvCDF(0, 1, FalseAlarms.Rate / correlations.Count) / Math.Sqrt(trace.Filled.Length);
        double largest = correlations.Max();
        if (largest > threshold)
        {
            double factor = Math.Sqrt((1 + largest) / (1 - largest));
            yield return new Finding(
                "The trace is short for how long the system remembers, or it drifts, "
                + Invariant($"so the error bars may be too small by a factor of {factor:0.#} or more."),
                Remedy: "Record a longer trace.");
        }
        else if (threshold >= 1)
        {
            yield return RecordedData.NotTested("whether the trace outlasts its memory", why: "it has too few windows");
        }
    }

    /// <summary>Between each block and the one before it.</summary>
    private static double Correlation(SetupAverages trace, int timeIndex, int quantity)
    {
        var mean = trace.Measure(timeIndex, quantity);
        double covariance = trace.Filled.Skip(1).Sum(block => mean.InfluenceOf(block) * mean.InfluenceOf(block - 1));
        double variance = trace.Filled.Sum(block => Math.Pow(mean.InfluenceOf(block), 2));
        return covariance / variance;
    }
}
