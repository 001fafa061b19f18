using FastTrr.Estimation;
using FastTrr.Exact;
using FastTrr.Statistics;

namespace FastTrr.Results;

/// <summary>Reads the curves out of an accumulator.</summary>
/// <param name="plan">The accumulator's layout.</param>
/// <param name="totals">The accumulator.</param>
/// <param name="exact">Exact values to set beside the estimates.</param>
internal sealed class ResultBuilder(EstimationPlan plan, Welford totals, ExactValues exact)
{
    public Func<int, long> SamplesOfSetup { get; init; } = _ => totals.Samples;

    /// <summary>The spacing of the setups, if they have one.</summary>
    public double? Epsilon { get; init; }

    public Response Response(int observable, int index)
    {
        var (recipe, curve) = (plan.Recipes[index], plan.Response(new CurveKey(observable, index)));
        return new Response(plan.Observables[observable], recipe.Estimator, recipe.Order, totals.Means[curve], totals.StandardErrors(curve))
        {
            Exact = exact.Responses?[observable, recipe.Order],
            Expected = exact.Expected?[curve],
            Epsilon = Epsilon ?? recipe.Setups.Select(setup => Math.Abs(plan.Epsilons[setup])).Where(size => size > 0).DefaultIfEmpty().Min(),
            IsStarved = Activity.IsStarved(plan, totals, new CurveKey(observable, index)),
            Samples = recipe.Setups.DefaultIfEmpty().Min(SamplesOfSetup),
        };
    }

    public Response[] Responses() => [.. plan.Curves.Select(curve => Response(curve.Observable, curve.Recipe))];

    public Moment[] Moments() =>
    [..
        from observable in Enumerable.Range(0, plan.Observables.Count)
        from setup in Enumerable.Range(0, plan.Epsilons.Count)
        from power in Enumerable.Range(0, plan.Powers)
        let curve = plan.Moment(observable, setup, power)
        select new Moment(plan.Observables[observable], plan.Epsilons[setup], power, totals.Means[curve], totals.StandardErrors(curve), SamplesOfSetup(setup))
    ];
}
