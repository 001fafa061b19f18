using FastTrr.Input;

namespace FastTrr.Diagnostics.Estimates;

/// <summary>Notices the responses to which too few blocks contributed.</summary>
internal sealed class FewEvents : ICheck<EstimateSet>
{
    public IEnumerable<Finding> Check(EstimateSet evidence)
    {
        Response[] starved = [.. evidence.Responses.Where(response => response.IsStarved)];
        if (starved.Length == 0)
        {
            yield break;
        }

        string others = starved.Length > 1 ? $" and {starved.Length - 1} more" : "";
        yield return new Finding(
            $"Few samples or none contributed to {starved[0].Label}{others}, so the error bars may be far too small.",
            Remedy: "Take more samples or a larger ε, or check that the drive and the observable are not constant.");
    }
}
