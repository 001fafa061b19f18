using FastTrr.Input;
using FastTrr.Statistics;
using static System.FormattableString;

namespace FastTrr.Diagnostics.Estimates;

/// <summary>
/// Guesses at the finite-ε bias of trr from the spread of εS′, where neither an exact solution nor a wider stencil
/// tells it. A drive on many particles is strong even at a small ε.
/// </summary>
/// <remarks>
/// trr's terms for χₙ are about var(S′)^m times χ₁ or χ₂, and cancel but for a share that goes as ε²·var(S′).
/// </remarks>
internal sealed class StrongDrive : ICheck<Estimate>
{
    /// <summary>With a smaller variance of εS′, the guess says too little to warn by.</summary>
    private const double WeakDrive = 0.1;

    /// <summary>The share that is left for each unit of that variance, about as for a Gaussian S′.</summary>
    private const double LeftOfOddOrder = 1.0 / 8;
    private const double LeftOfEvenOrder = 1.0 / 3;

    public IEnumerable<Finding> Check(Estimate evidence)
    {
        var response = evidence.Response;
        bool isUnjudged = response.Exact is null && !evidence.Set.Plan.HasBiasProbe(evidence.Curve);
        if (response.Estimator != Estimator.Trr || response.Order == 1 || !isUnjudged)
        {
            yield break;
        }

        double[] guesses = new double[response.Values.Count];
        foreach (int timeIndex in evidence.Set.Plan.TimesInUse)
        {
            guesses[timeIndex] = GuessAt(evidence, timeIndex);
        }

        var bias = Deviation.Largest(guesses, evidence);
        if (bias.StandardErrors > Deviation.NoticeableBias)
        {
            yield return new Finding(
                Invariant($"{response.Label} may have a finite-ε bias of about {bias}, judging by the spread of εS′."),
                evidence.Set.BiasRemedy);
        }
    }

    private static double GuessAt(Estimate estimate, int timeIndex)
    {
        var response = estimate.Response;
        Response OfOrder(int order) => estimate.Set.Responses.First(other =>
            (other.Observable, other.Estimator, other.Order) == (response.Observable, Estimator.Trr, order));

        // χ₁ is the mean of S′·O, so its noise shows the spread of S′. That of O is known.
        double spreadOfProduct = OfOrder(1).StandardErrors[timeIndex] * Math.Sqrt(response.Samples);
        double variance = Math.Pow(spreadOfProduct / RootMeanSquare(estimate), 2);
        double strength = response.Epsilon * response.Epsilon * variance;
        if (!double.IsFinite(strength) || strength < WeakDrive)
        {
            return 0;
        }

        bool isOdd = response.Order % 2 == 1;
        var lowest = OfOrder(isOdd ? 1 : 2);
        double clear = new Reading(lowest.Values[timeIndex], lowest.StandardErrors[timeIndex]).AtLeast(errors: 3);
        double terms = clear * Math.Pow(variance, (response.Order - lowest.Order) / 2);
        double left = (isOdd ? LeftOfOddOrder : LeftOfEvenOrder) * strength;
        return terms * Math.Pow(left, estimate.Recipe.Accuracy / 2);
    }

    /// <summary>That of O in equilibrium, as trr measures it.</summary>
    private static double RootMeanSquare(Estimate estimate)
    {
        var plan = estimate.Set.Plan;
        var summary = plan.Summaries[estimate.Curve.Observable];
        return double.Hypot(summary.Spread, summary.Mean - plan.Offsets[estimate.Curve.Observable]);
    }
}
