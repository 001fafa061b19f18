using FastTrr.Recorded;
using MathNet.Numerics.Distributions;

namespace FastTrr.Diagnostics.Recordings;

/// <summary>Thresholds that hold a check's false alarms to a known rate, however many comparisons it makes.</summary>
internal static class FalseAlarms
{
    /// <summary>The share of correct data sets that one check may blame.</summary>
    public const double Rate = 1e-3;

    /// <summary>With fewer degrees of freedom, the error itself is too uncertain to test against.</summary>
    private const int FewestDegrees = 4;

    /// <summary>
    /// In standard errors, to either side. The rate is shared out among the comparisons (Bonferroni).
    /// Infinite if one of the setups is too small for any test.
    /// </summary>
    public static double Threshold(IEnumerable<SetupAverages> setups, int comparisons, double rate = Rate)
    {
        int degrees = setups.Min(setup => setup.Filled.Length) - 1;
        return degrees < FewestDegrees
            ? double.PositiveInfinity
            : -StudentT.InvCDF(0, 1, degrees, rate / comparisons / 2);
    }

    /// <summary>
    /// The same for any distribution, however skewed. It needs as the error the larger of the one that is observed
    /// about the supposed mean and the one that is expected. Then P(z > x) is of the order of exp(−x²/2) at most.
    /// </summary>
    public static double ThresholdForAnyTails(int comparisons) => Math.Sqrt(2 * Math.Log(2 * comparisons / Rate));
}
