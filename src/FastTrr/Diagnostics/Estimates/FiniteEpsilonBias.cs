using FastTrr.Input;

namespace FastTrr.Diagnostics.Estimates;

/// <summary>Notices a bias of the finite differences that outweighs the error bar, by the best means at hand.</summary>
internal sealed class FiniteEpsilonBias : ICheck<Estimate>
{
    /// <summary>A measured bias counts only where it is this many of its own standard errors.</summary>
    private const double Significant = 4;

    /// <summary>As a share of its peak, a true response that was found on a grid may be off by this much.</summary>
    private const double ErrorOfGrid = 1e-4;

    public IEnumerable<Finding> Check(Estimate evidence)
    {
        string? observation = evidence.Response.Expected is null
            ? ByWiderStencil(evidence) ?? ByTrueResponse(evidence)
            : ByExpectedValue(evidence);
        return observation is null
            ? new StrongDrive().Check(evidence)
            : [new Finding(observation, evidence.Set.BiasRemedy)];
    }

    private static string? ByExpectedValue(Estimate estimate)
    {
        if (estimate.Response.Expected is not { } expected || estimate.Unbiased is not { } unbiased)
        {
            return null;
        }

        var bias = Deviation.Largest(expected, unbiased, estimate);
        return bias.StandardErrors > Deviation.NoticeableBias
            ? $"{estimate.Response.Label} has a finite-ε bias of {bias}."
            : null;
    }

    private static string? ByWiderStencil(Estimate estimate)
    {
        var probe = estimate.Set.Plan.Layout.BiasProbe(estimate.Curve);
        double[] measured = estimate.Set.Totals.Means[probe];
        double[] noise = estimate.Set.Totals.StandardErrors(probe);
        var significant = measured.Zip(noise, (value, error) => Math.Abs(value) > Significant * error ? value : 0);

        var bias = Deviation.Largest([.. significant], estimate);
        return bias.StandardErrors > Deviation.NoticeableBias
            ? $"{estimate.Response.Label} has a finite-ε bias of {bias}, judging by a wider stencil."
            : null;
    }

    private static string? ByTrueResponse(Estimate estimate)
    {
        if (estimate.Unbiased is not { } unbiased)
        {
            return null;
        }

        var miss = Deviation.Largest(estimate.Response.Values, unbiased, estimate);
        return miss.StandardErrors > Deviation.ClearOfNoise && miss.Size > ErrorOfGrid * unbiased.Max(Math.Abs)
            ? $"{estimate.Response.Label} is off by {miss}, most likely from finite-ε bias."
            : null;
    }
}
