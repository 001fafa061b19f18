using System.Numerics;
using FastTrr.Diagnostics.Estimates;
using FastTrr.Estimation;
using FastTrr.Exact;
using FastTrr.Results;
using FastTrr.Statistics;

namespace FastTrr.Spectra;

/// <summary>The two parts of a complex estimate.</summary>
internal readonly record struct ComplexReading(Reading Real, Reading Imaginary);

/// <summary>One harmonic of one response, as an accumulator holds it.</summary>
/// <param name="Estimate">The response over time.</param>
/// <param name="Filter">What gives the harmonic.</param>
internal sealed record HarmonicEstimate(Estimate Estimate, HarmonicFilter Filter)
{
    /// <summary>The true harmonics at this frequency, if they are known.</summary>
    public ExactHarmonics? Solution { get; init; }

    /// <summary>That of h. A harmonic is stated for an amplitude of 1.</summary>
    public double Amplitude { get; init; } = 1;

    public Response Response => Estimate.Response;

    public Complex? Exact => Solution?[Estimate.Curve.Observable, Response.Order, Filter.Multiple];

    /// <summary>What the curve's values are multiplied by.</summary>
    public double Scale => Math.Pow(Amplitude, -Response.Order);

    public Harmonic Harmonic => field ??= Read();

    /// <summary>The harmonic less the same by a wider stencil, in both parts. Zero if the setups allow none.</summary>
    public ComplexReading ByWiderStencil => PartsAt(IndexOf(Filter.Value) + AccumulatorLayout.ProbeOfProjection);

    private Welford Totals => Estimate.Set.Totals;

    /// <summary>Each response's harmonics, for filters that its plan has accumulated.</summary>
    public static IEnumerable<HarmonicEstimate> Of(EstimateSet estimates, HarmonicFilter[] filters) =>
        from estimate in estimates.Each
        from filter in filters
        where ExactHarmonics.Of(estimate.Response.Order).Contains(filter.Multiple)
        select new HarmonicEstimate(estimate, filter);

    /// <summary>The real and the imaginary part of a projection.</summary>
    public ComplexReading Measure(Projection projection) => PartsAt(IndexOf(projection));

    private Harmonic Read()
    {
        var parts = Measure(Filter.Value);
        return new Harmonic(Response.Observable, Response.Estimator, Response.Order, Filter.Multiple, Filter.Omega)
        {
            Value = new Complex(parts.Real.Value, parts.Imaginary.Value),
            StandardError = new Complex(parts.Real.Error, parts.Imaginary.Error),
            FewEvents = HasFewEvents(),
            Exact = Exact,
            Epsilon = Amplitude * Response.Epsilon,
            Samples = Response.Samples,
        };
    }

    /// <summary>
    /// A harmonic collects the events of all its times, so it has enough sooner than any one of them.
    /// </summary>
    private bool HasFewEvents()
    {
        var scarcities = Response.Scarcities.Take(Filter.Value.Times);
        int real = IndexOf(Filter.Value);
        double kurtosis = Math.Max(Totals.ExcessKurtosis(real), Totals.ExcessKurtosis(real + 1));
        return Response.IsStarved
            || scarcities.All(scarcity => scarcity >= Scarcity.NoEvents)
            || kurtosis > 1.0 / EventCensus.FewestEvents;
    }

    private int IndexOf(Projection projection)
    {
        var plan = Estimate.Set.Plan;
        int position = plan.Projections.TakeWhile(other => other != projection).Count();
        return plan.Layout.Projected(Estimate.Curve).Start.Value + AccumulatorLayout.ValuesPerProjection * position;
    }

    private ComplexReading PartsAt(int real)
    {
        Reading At(int index) => new(Scale * Totals.Means[index], Scale * Totals.StandardError(index));

        return new ComplexReading(At(real), At(real + 1));
    }
}
