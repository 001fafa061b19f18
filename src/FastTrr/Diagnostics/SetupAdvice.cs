using FastTrr.Estimation;
using FastTrr.Input;
using static System.FormattableString;

namespace FastTrr.Diagnostics;

/// <summary>Says which further setups a higher order, or a smaller bias, would need.</summary>
internal static class SetupAdvice
{
    /// <summary>A shortfall is something that was asked for and not given, and deserves a warning.</summary>
    public static IEnumerable<(string Text, bool IsShortfall)> For(EstimationPlan plan, AnalysisSettings settings)
    {
        bool orderIsMissing = plan.Recipes.Max(recipe => recipe.Order) < settings.Order;
        foreach (var estimator in settings.Estimators)
        {
            Recipe[] recipes = [.. plan.Recipes.Where(recipe => recipe.Estimator == estimator)];
            if (Array.Find(recipes, recipe => recipe.Accuracy < settings.Accuracy) is { } rough)
            {
                string further = Further(plan.Epsilons, estimator, rough.Order, settings.Accuracy);
                yield return ($"{Keyword.Of(estimator)} {Response.Symbol(rough.Order)} has only accuracy {rough.Accuracy} with these setups. For accuracy {settings.Accuracy}, {further}", true);
            }

            if (recipes.Length < settings.Order || (settings.Order is null && estimator == settings.Estimators[0]))
            {
                yield return ($"For {Keyword.Of(estimator)} {Response.Symbol(recipes.Length + 1)}, {Further(plan.Epsilons, estimator, recipes.Length + 1, 2)}", orderIsMissing);
            }
        }
    }

    /// <summary>The fewest setups to add: first mirror images of those that exist, then 0 and multiples of the smallest.</summary>
    private static string Further(IReadOnlyList<double> epsilons, Estimator estimator, int order, int accuracy)
    {
        if (epsilons is [0])
        {
            return "record at ±ε as well, for a small ε.";
        }

        double unit = epsilons.Select(Math.Abs).Where(size => size > 0).Min();
        var candidates = epsilons.Select(epsilon => 0.0 - epsilon).OrderBy(Math.Abs)
            .Concat(Enumerable.Range(0, 2 * Limits.Order).SelectMany(k => (double[])[k * unit, -k * unit]));
        List<double> all = [.. epsilons];
        foreach (double candidate in candidates.TakeWhile(_ => !(Recipe.For(estimator, order, all, accuracy)?.Accuracy >= accuracy)))
        {
            if (!all.Any(epsilon => Math.Abs(epsilon - candidate) < 1e-6 * unit))
            {
                all.Add(candidate);
            }
        }

        return all.Count == epsilons.Count
            ? $"set run.order to {order}."
            : $"record at ε = {string.Join(" and ", all.Skip(epsilons.Count).Select(epsilon => Invariant($"{epsilon:g6}")))} as well.";
    }
}
