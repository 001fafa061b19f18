using FastTrr.Estimation;
using FastTrr.Exact;
using FastTrr.Statistics;

namespace FastTrr.Results;

/// <summary>Reads the curves out of an accumulator.</summary>
/// <param name="plan">The recipes, and where each curve lies in the accumulator.</param>
/// <param name="totals">The accumulator.</param>
/// <param name="exact">Exact values to set beside the estimates.</param>
/// <param name="census">Knows the size of each setup, and where too little has happened.</param>
internal sealed class ResultBuilder(EstimationPlan plan, Welford totals, ExactValues exact, EventCensus census)
{
    /// <summary>The spacing of the setups, if they have one.</summary>
    public double? Epsilon { get; init; }

    public Response[] Responses() => [.. plan.Curves.Select(ResponseOf)];

    /// <summary>They are most of a result, so they read from the accumulator, which may not change again.</summary>
    public Moment[] Moments() =>
    [..
        from observable in Enumerable.Range(0, plan.Observables.Count)
        from setup in Enumerable.Range(0, plan.Epsilons.Count)
        from power in Enumerable.Range(0, plan.Powers)
        select MomentOf(observable, setup, power)
    ];

    private Response ResponseOf(CurveKey curve)
    {
        var recipe = plan.Recipes[curve.Recipe];
        var place = plan.Response(curve);
        string name = plan.Observables[curve.Observable];
        Scarcity[] scarcities = census.Of(curve);
        return new Response(name, recipe.Estimator, recipe.Order, totals.Means[place], totals.StandardErrors(place))
        {
            Exact = exact.Responses?[curve.Observable, recipe.Order],
            Expected = exact.Expected?[place],
            Epsilon = Epsilon ?? WeakestDrive(recipe),
            IsStarved = census.IsStarved(curve) || scarcities.Skip(1).All(scarcity => scarcity >= Scarcity.NoEvents),
            Scarcities = scarcities,
            Samples = recipe.Setups.DefaultIfEmpty().Min(census.SamplesOfSetup),
        };
    }

    private Moment MomentOf(int observable, int setup, int power)
    {
        var (means, errors) = totals.View(plan.Moment(observable, setup, power));
        string name = plan.Observables[observable];
        return new Moment(name, plan.Epsilons[setup], power, means, errors, census.SamplesOfSetup(setup));
    }

    /// <summary>The smallest |ε| above 0 that a recipe uses, or 0 if it uses none.</summary>
    private double WeakestDrive(Recipe recipe) => recipe.Setups
        .Select(setup => Math.Abs(plan.Epsilons[setup]))
        .Where(size => size > 0)
        .DefaultIfEmpty()
        .Min();
}
