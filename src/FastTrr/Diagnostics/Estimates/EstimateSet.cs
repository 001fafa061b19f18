using FastTrr.Estimation;
using FastTrr.Exact;
using FastTrr.Statistics;

namespace FastTrr.Diagnostics.Estimates;

/// <summary>All the responses of a result, with what they were read from.</summary>
/// <param name="Plan">The recipes, and where each curve lies in the accumulator.</param>
/// <param name="Totals">The accumulator.</param>
/// <param name="Responses">The curves, in the plan's order.</param>
/// <param name="Exact">As much of the exact solution as is known.</param>
/// <param name="BiasRemedy">What the user can do about the bias of the finite differences.</param>
internal sealed record EstimateSet(
    EstimationPlan Plan,
    Welford Totals,
    IReadOnlyList<Response> Responses,
    ExactValues Exact,
    string BiasRemedy)
{
    public IEnumerable<Estimate> Each =>
        Plan.Curves.Zip(Responses, (curve, response) => new Estimate(this, curve, response));
}

/// <summary>One response of a set.</summary>
internal sealed record Estimate(EstimateSet Set, CurveKey Curve, Response Response)
{
    public Recipe Recipe => Set.Plan.Recipes[Curve.Recipe];

    /// <summary>What it tends to as ε → 0, if that is known. A time step's bias remains in it.</summary>
    public double[]? Unbiased => Set.Exact.Unbiased?[Curve.Observable, Response.Order];
}
