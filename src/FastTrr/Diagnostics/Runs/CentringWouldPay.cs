using FastTrr.Input;
using static System.FormattableString;

namespace FastTrr.Diagnostics.Runs;

/// <summary>Says where trr takes O as given, unasked, although measuring it from its mean would save samples.</summary>
internal sealed class CentringWouldPay : ICheck<Study>
{
    /// <summary>A smaller factor in the samples is not worth a remark.</summary>
    private const double WorthwhileGain = 1.5;

    public IEnumerable<Finding> Check(Study evidence)
    {
        if (evidence.Centre is not null || !evidence.Settings.Estimators.Contains(Estimator.Trr))
        {
            yield break;
        }

        // The variance of S′·O goes roughly with ⟨O²⟩, of which centring leaves the variance of O.
        var costliest = evidence.System.Observables
            .Where(observable => observable.Offset(centre: null) == 0 && observable.Spread > 0)
            .Select(observable => (observable.Name, Gain: 1 + Math.Pow(observable.Mean / observable.Spread, 2)))
            .DefaultIfEmpty()
            .MaxBy(observable => observable.Gain);
        if (costliest.Gain >= WorthwhileGain)
        {
            yield return new Finding(
                $"trr takes {Spelling.Printable(costliest.Name)} as given, and its mean adds noise.",
                Remedy: Invariant($"With run.centre = true, about 1/{costliest.Gain:0.#} of the samples would do."))
            {
                IsAdvice = true,
            };
        }
    }
}
