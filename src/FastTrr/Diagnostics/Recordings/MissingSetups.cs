using FastTrr.Estimation;
using FastTrr.Input;
using static System.FormattableString;

namespace FastTrr.Diagnostics.Recordings;

/// <summary>Says which further setups a higher order, or a smaller bias, would need.</summary>
internal sealed class MissingSetups : ICheck<RecordedData>
{
    private const int LowestAccuracy = 2;

    /// <summary>Values of ε that differ by less than this share of the smallest are one setup.</summary>
    private const double SameSetup = 1e-6;

    /// <summary>What was asked for and not given is a warning. The rest is advice.</summary>
    public IEnumerable<Finding> Check(RecordedData evidence)
    {
        var plan = evidence.Plan;
        var settings = evidence.Settings;
        bool orderIsMissing = plan.Recipes.Max(recipe => recipe.Order) < settings.Order;
        foreach (var estimator in settings.Estimators)
        {
            string name = Keyword.Of(estimator);
            Recipe[] recipes = [.. plan.Recipes.Where(recipe => recipe.Estimator == estimator)];
            if (Array.Find(recipes, recipe => recipe.NearAccuracy < settings.Accuracy) is { } rough)
            {
                var nearest = Recipe.For(estimator, rough.Order, plan.Epsilons, settings.Accuracy);
                string further = nearest?.NearAccuracy >= settings.Accuracy
                    ? "record more in the setups that it passed over, or list them in run.setups."
                    : WhatToAdd(plan.Epsilons, estimator, rough.Order, settings.Accuracy);
                yield return new Finding(
                    $"{name} {Response.Symbol(rough.Order)} has only accuracy {rough.Accuracy} with these setups.",
                    Remedy: $"For accuracy {settings.Accuracy}, {further}");
            }

            int next = recipes.Length + 1;
            bool wantsNext = settings.Order is null ? estimator == settings.Estimators[0] : next <= settings.Order;
            if (wantsNext)
            {
                string further = WhatToAdd(plan.Epsilons, estimator, next, LowestAccuracy);
                yield return new Finding($"For {name} {Response.Symbol(next)}, {further}")
                {
                    IsAdvice = !orderIsMissing,
                };
            }
        }
    }

    private static string WhatToAdd(IReadOnlyList<double> epsilons, Estimator estimator, int order, int accuracy)
    {
        bool isOnlyUndriven = epsilons.All(epsilon => epsilon == 0);
        if (isOnlyUndriven)
        {
            return "record at ±ε as well, for a small ε.";
        }

        double smallest = epsilons.Select(Math.Abs).Where(size => size > 0).Min();
        List<double> setups = [.. epsilons];
        foreach (double candidate in Candidates(epsilons, smallest))
        {
            if (Recipe.For(estimator, order, setups, accuracy)?.Accuracy >= accuracy)
            {
                break;
            }

            if (!setups.Any(epsilon => Math.Abs(epsilon - candidate) < SameSetup * smallest))
            {
                setups.Add(candidate);
            }
        }

        string[] added = [.. setups.Skip(epsilons.Count).Select(epsilon => Invariant($"{epsilon:g6}"))];
        return added.Length == 0
            ? $"set run.order to {order}."
            : $"record at ε = {string.Join(" and ", added)} as well.";
    }

    /// <summary>First the mirror images of the setups that exist, then 0 and multiples of the smallest.</summary>
    private static IEnumerable<double> Candidates(IReadOnlyList<double> epsilons, double smallest)
    {
        // Subtracting from zero avoids a negative zero.
        foreach (double mirrored in epsilons.Select(epsilon => 0.0 - epsilon).OrderBy(Math.Abs))
        {
            yield return mirrored;
        }

        for (int multiple = 0; multiple < 2 * Limits.Order; multiple++)
        {
            yield return multiple * smallest;
            yield return -multiple * smallest;
        }
    }
}
