using FastTrr.Diagnostics.Estimates;
using FastTrr.Estimation;
using FastTrr.Input;

namespace FastTrr.Diagnostics.Recordings;

/// <summary>Judges each response's finite-ε bias from the data alone, and says where that is not possible.</summary>
internal sealed class RecordedBias : ICheck<RecordedData>
{
    public IEnumerable<Finding> Check(RecordedData evidence)
    {
        List<Response> unjudged = [];
        foreach (var estimate in evidence.Estimates.Each.Where(MayBeBiased))
        {
            var verdict = new BiasVerdict(evidence, estimate);
            if ((verdict.ByMeasurement() ?? verdict.ByExtrapolation()) is { } observation)
            {
                yield return new Finding(observation, evidence.Estimates.BiasRemedy);
            }
            else if (!verdict.IsConclusive)
            {
                unjudged.Add(estimate.Response);
            }
        }

        if (unjudged.Count > 0)
        {
            yield return CannotJudge(unjudged);
        }
    }

    private static bool MayBeBiased(Estimate estimate) =>
        estimate.Recipe.Accuracy < Stencil.Perfect && !estimate.Response.IsStarved;

    private static Finding CannotJudge(List<Response> responses)
    {
        var labels = responses
            .Select(response => $"{Keyword.Of(response.Estimator)} {Response.Symbol(response.Order)}")
            .Distinct();
        return new Finding(
            $"The finite-ε bias of {string.Join(", ", labels)} cannot be judged in full from these setups.",
            Remedy: "That takes large setups at 0 and at a further ±ε.")
        {
            IsAdvice = true,
        };
    }
}
