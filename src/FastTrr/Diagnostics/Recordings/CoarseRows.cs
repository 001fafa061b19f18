using FastTrr.Diagnostics.Estimates;
using FastTrr.Input;
using static System.FormattableString;

namespace FastTrr.Diagnostics.Recordings;

/// <summary>
/// Notices rows that are too far apart for the system's own relaxation. S′ puts a step's whole ΔV at its middle,
/// but the part that O remembers came late in the step, when h was already different.
/// </summary>
internal sealed class CoarseRows : ICheck<RecordedData>
{
    /// <summary>In standard errors. Any grid leaves some bias in its first row, where the error is tiny.</summary>
    private const double HarmfulBias = 3;

    /// <summary>A change of h below this share of its peak is rounding.</summary>
    private const double Rounding = 1e-9;

    /// <summary>With more memory than this from row to row, the rows are as good as continuous.</summary>
    private const double FullMemory = 0.9999;

    public IEnumerable<Finding> Check(RecordedData evidence)
    {
        var points = evidence.Grid.Points;
        Estimate[] estimates = [.. evidence.Linear(Estimator.Trr)];
        double peak = evidence.Grid.Peak;
        if (estimates.Length == 0 || points.All(point => Math.Abs(point.Change) <= Rounding * peak))
        {
            return [];
        }

        var memory = new RowMemory(evidence);
        double threshold = FalseAlarms.Threshold([memory.Setup], comparisons: estimates.Length);
        if (!memory.IsKnown || double.IsInfinity(threshold))
        {
            string why = memory.IsKnown ? "the data are too few" : "that needs four or more, evenly spaced";
            return [RecordedData.NotTested("whether the rows are close enough", why)];
        }

        return estimates.SelectMany(estimate => Bias(evidence, memory, estimate, threshold));
    }

    private static IEnumerable<Finding> Bias(RecordedData data, RowMemory memory, Estimate estimate, double threshold)
    {
        // The second step's loss over the first's is exp(−Δt/τ), for the relaxation that matters most between rows.
        var kept = ((memory.Loss(lag: 2) - memory.Loss(lag: 1)) / memory.Loss(lag: 1)).Reading;
        var loss = memory.SharedLoss(lag: 1, estimate.Curve.Observable).Reading;

        double[] atLeast = Errors(data, kept.Value + threshold * kept.Error, loss.AtLeast(threshold));
        if (Deviation.Largest(atLeast, estimate).StandardErrors > HarmfulBias)
        {
            double[] likely = Errors(data, kept.Value, loss.Value);
            double standardErrors = Deviation.Largest(likely, estimate).StandardErrors;
            yield return new Finding(
                "The rows are too far apart: V forgets itself between them while h changes "
                + Invariant($"(it keeps {100 * Math.Max(0, kept.Value):0}% of its memory). ")
                + Invariant($"{estimate.Response.Label} is likely off by up to {likely.Max(Math.Abs):g2}, ")
                + Invariant($"or {standardErrors:0} standard errors, and the higher orders are off too."),
                Remedy: "Record several rows within the relaxation time of V.");
        }
    }

    /// <summary>The error of χ₁ at each output time, if V relaxes as one exponential.</summary>
    /// <param name="data">The steps, and β.</param>
    /// <param name="memory">The share of a disturbance that outlasts one step.</param>
    /// <param name="loss">The covariance of V and O that is lost in one step.</param>
    private static double[] Errors(RecordedData data, double memory, double loss)
    {
        double kept = Math.Clamp(memory, 0, FullMemory);

        // How far the weight exp((s − Δt)/τ) has its centre after the middle of the step, in steps.
        double lateness = 1 / (1 - kept) + 1 / Math.Log(kept) - 0.5;
        double error = 0;
        List<double> errors = [];
        foreach (var point in data.Grid.Points)
        {
            error = kept * error + data.Settings.Beta * loss * lateness * point.Change;
            if (point.IsReported)
            {
                errors.Add(error);
            }
        }

        return [.. errors];
    }
}
