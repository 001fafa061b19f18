using FastTrr.Input;

namespace FastTrr.Estimation;

/// <summary>Where each quantity lies in an accumulator. Checkpoints store this layout; see docs/formats.md.</summary>
/// <remarks>
/// For each observable in turn come the moments, the responses and the bias probes, each a curve over the times.
/// One activity for each response follows, and then whatever the kind of system measures for its own checks.
/// A spectrum, whose accumulators are never stored, has the projections of each response last.
/// </remarks>
internal sealed class AccumulatorLayout
{
    /// <summary>The real and the imaginary part, of a response and of its bias probe.</summary>
    public const int ValuesPerProjection = 4;

    /// <summary>Where the probe's two start among those.</summary>
    public const int ProbeOfProjection = 2;

    private readonly int times;
    private readonly int powers;
    private readonly int recipes;
    private readonly int momentCurves;
    private readonly int curvesPerObservable;
    private readonly int firstActivity;
    private readonly int projectedPerResponse;

    public AccumulatorLayout(
        int observables, int setups, int order, int recipes, int times, int gauges, int projections)
    {
        this.times = times;
        this.recipes = recipes;
        powers = order + 1;
        momentCurves = setups * powers;
        curvesPerObservable = momentCurves + 2 * recipes;
        projectedPerResponse = ValuesPerProjection * projections;

        long projected = (long)observables * recipes * projectedPerResponse;
        long length = observables * ((long)curvesPerObservable * times + recipes) + gauges + projected;
        if (length > Limits.AccumulatedValues)
        {
            throw InputException.At(
                StudyKeys.Intervals,
                $"{observables} observables at order {order} and {times} times need {length:N0} accumulators,",
                $"over the limit of {Limits.AccumulatedValues:N0}; ask for fewer of one of them");
        }

        Length = (int)length;
        CurveCount = observables * curvesPerObservable;
        firstActivity = CurveCount * times;
        int firstProjected = Length - (int)projected;
        Gauges = (firstProjected - gauges)..firstProjected;
    }

    /// <summary>The number of values in an accumulator.</summary>
    public int Length { get; }

    /// <summary>The number of quantities that have a value at every time.</summary>
    public int CurveCount { get; }

    /// <summary>Everything after the curves.</summary>
    public Range Timeless => firstActivity..Length;

    /// <summary>What the kind of system measures for its own checks.</summary>
    public Range Gauges { get; }

    /// <summary>One of the <see cref="CurveCount"/> curves, of whatever kind.</summary>
    public Range Curve(int index) => (index * times)..((index + 1) * times);

    public Range Moment(int observable, int setup, int power) => Curve(observable, setup * powers + power);

    public Range Response(CurveKey curve) => Curve(curve.Observable, momentCurves + curve.Recipe);

    /// <summary>The response less the same by a wider stencil. Zero if the setups allow none.</summary>
    public Range BiasProbe(CurveKey curve) => Curve(curve.Observable, momentCurves + recipes + curve.Recipe);

    /// <summary>The share of blocks that contribute to a response.</summary>
    public int Activity(CurveKey curve) => firstActivity + curve.Observable * recipes + curve.Recipe;

    /// <summary>All the projections of a response, one after the other.</summary>
    public Range Projected(CurveKey curve)
    {
        int start = Gauges.End.Value + (curve.Observable * recipes + curve.Recipe) * projectedPerResponse;
        return start..(start + projectedPerResponse);
    }

    private Range Curve(int observable, int index) => Curve(observable * curvesPerObservable + index);
}
