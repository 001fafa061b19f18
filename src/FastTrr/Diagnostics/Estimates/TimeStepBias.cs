using FastTrr.Input;

namespace FastTrr.Diagnostics.Estimates;

/// <summary>Notices a fixed step whose exactly known bias outweighs the error bar.</summary>
internal sealed class TimeStepBias : ICheck<Estimate>
{
    public IEnumerable<Finding> Check(Estimate evidence)
    {
        if (evidence.Response.Exact is not { } continuous || evidence.Unbiased is not { } stepped)
        {
            yield break;
        }

        var bias = Deviation.Largest(stepped, continuous, evidence);
        if (bias.StandardErrors > Deviation.NoticeableBias)
        {
            yield return new Finding(
                $"{evidence.Response.Label} has a time-step bias of {bias}.",
                Remedy: "Shorten time_step, or leave it out.");
        }
    }
}
