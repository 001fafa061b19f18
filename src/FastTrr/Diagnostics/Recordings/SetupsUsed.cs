using FastTrr.Estimation;
using FastTrr.Input;

namespace FastTrr.Diagnostics.Recordings;

/// <summary>Says which setups each response was taken from.</summary>
internal sealed class SetupsUsed : ICheck<RecordedData>
{
    public IEnumerable<Finding> Check(RecordedData evidence)
    {
        var plan = evidence.Plan;
        string Describe(Recipe recipe) => Spelling.Numbers(recipe.SetupsInOrder.Select(setup => plan.Epsilons[setup]));

        return
            from recipe in plan.Recipes
            group recipe by recipe.Estimator into ofEstimator
            let orders = ofEstimator.Select(recipe => $"{Response.Symbol(recipe.Order)} from ε = {Describe(recipe)}")
            select new Finding($"{Keyword.Of(ofEstimator.Key)} takes {string.Join("; ", orders)}.") { IsAdvice = true };
    }
}
