namespace FastTrr.Running;

/// <summary>
/// How well one response was estimated in one run of a sweep. What needs the exact solution is NaN without it.
/// </summary>
/// <param name="Observable">The observable's name.</param>
/// <param name="Estimator">The estimator.</param>
/// <param name="Order">n.</param>
/// <param name="Coupling">The run's coupling.</param>
/// <param name="Epsilon">The run's ε.</param>
/// <param name="Samples">The run's N.</param>
/// <param name="RelativeDeviation">The mean over time of |χₙ − exact| / |exact|, as in the paper.</param>
/// <param name="StandardError">
/// The root mean square over time of the standard error. NaN if too few samples contributed.
/// </param>
/// <param name="Bias">The root mean square over time of expected − exact.</param>
internal sealed record SweepPoint(
    string Observable,
    Estimator Estimator,
    int Order,
    Coupling Coupling,
    double Epsilon,
    long Samples,
    double RelativeDeviation,
    double StandardError,
    double Bias)
{
    /// <summary>Times that differ by less than this share are the same.</summary>
    private const double SameTime = 1e-9;

    /// <summary>An exact value below this share of the peak is zero, as before a pulse.</summary>
    private const double Zero = 1e-12;

    public double TotalError => double.Hypot(StandardError, Bias);

    /// <summary>Measures a response over the times after <paramref name="skipUntil"/>.</summary>
    public static SweepPoint Of(Response response, IReadOnlyList<double> times, Coupling coupling, double skipUntil)
    {
        int[] kept = [.. Enumerable.Range(0, times.Count).Where(i => times[i] > skipUntil * (1 + SameTime))];
        return new SweepPoint(
            response.Observable,
            response.Estimator,
            response.Order,
            coupling,
            response.Epsilon,
            response.Samples,
            RelativeDeviationOf(response, kept),
            StandardError: response.IsStarved ? double.NaN : Rms(kept.Select(i => response.StandardErrors[i])),
            BiasOf(response, kept));
    }

    private static double RelativeDeviationOf(Response response, int[] kept)
    {
        if (response.Exact is not { } exact)
        {
            return double.NaN;
        }

        double zero = Zero * exact.Max(Math.Abs);
        return kept
            .Where(i => Math.Abs(exact[i]) > zero)
            .Select(i => Math.Abs(response.Values[i] / exact[i] - 1))
            .DefaultIfEmpty(double.NaN)
            .Average();
    }

    private static double BiasOf(Response response, int[] kept)
    {
        if (response.Exact is not { } exact || response.Expected is not { } expected)
        {
            return double.NaN;
        }

        return Rms(kept.Select(i => expected[i] - exact[i]));
    }

    private static double Rms(IEnumerable<double> values) => Math.Sqrt(values.Average(value => value * value));
}
