using FastTrr.Sampling;

namespace FastTrr.Systems.Langevin;

/// <summary>Where a Langevin system's gauges lie, counted from the first of them.</summary>
/// <param name="Observables">The number of observables.</param>
/// <param name="Recipes">The number of responses of each.</param>
/// <param name="Times">The number of output times.</param>
internal readonly record struct LangevinGauges(int Observables, int Recipes, int Times)
{
    /// <summary>The energy and V are watched before the observables, and the extent after them.</summary>
    public StartGauges Start => new(Watched: WatchedQuantities.FirstObservable + Observables + 1, Observables);

    public int Count => Start.Count + Observables * Recipes * Times;

    /// <summary>A response less the same on the same Brownian paths with half the time step.</summary>
    public Range StepDifference(int observable, int recipe)
    {
        int start = Start.Count + (observable * Recipes + recipe) * Times;
        return start..(start + Times);
    }

    public static LangevinGauges For(int observables, RunSettings run) =>
        new(observables, Recipes: run.Estimators.Count * run.Order, Times: run.Intervals + 1);
}
