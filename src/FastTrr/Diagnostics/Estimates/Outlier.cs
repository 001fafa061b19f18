using FastTrr.Input;
using static System.FormattableString;

namespace FastTrr.Diagnostics.Estimates;

/// <summary>
/// Notices an estimate that is far from what it tends to, which means that its error bar is too small.
/// </summary>
internal sealed class Outlier : ICheck<Estimate>
{
    /// <summary>In standard errors. It leaves room for many times and for tails heavier than a Gaussian's.</summary>
    private const double Far = 7;

    /// <summary>A miss below this share of the peak misleads nobody.</summary>
    private const double Visible = 1e-3;

    public IEnumerable<Finding> Check(Estimate evidence)
    {
        var response = evidence.Response;
        if (response.Expected is not { } expected)
        {
            yield break;
        }

        var miss = Deviation.Largest(response.Values, expected, evidence);
        if (miss.StandardErrors > Far && miss.Size > Visible * expected.Max(Math.Abs))
        {
            yield return new Finding(
                Invariant($"{response.Label} lies {miss.StandardErrors:0} standard errors from its expected value ")
                + Invariant($"at t = {miss.Time:g4}: rare paths that matter have not been sampled."),
                Remedy: "Take more samples.");
        }
    }
}
