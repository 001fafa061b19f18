namespace FastTrr.Running;

/// <summary>How well one response was estimated in one run of a sweep. What needs the exact solution is NaN without it.</summary>
/// <param name="Observable">The observable's name.</param>
/// <param name="Estimator">The estimator.</param>
/// <param name="Order">n.</param>
/// <param name="Coupling">The run's coupling.</param>
/// <param name="Epsilon">The run's ε.</param>
/// <param name="Samples">The run's N.</param>
/// <param name="RelativeDeviation">The mean over time of |χₙ − exact| / |exact|, as in the paper.</param>
/// <param name="StandardError">The root mean square over time of the standard error. NaN if too few samples contributed.</param>
/// <param name="Bias">The root mean square over time of expected − exact.</param>
internal sealed record SweepPoint(
    string Observable, Estimator Estimator, int Order, Coupling Coupling, double Epsilon, long Samples, double RelativeDeviation, double StandardError, double Bias)
{
    public double TotalError => double.Hypot(StandardError, Bias);

    /// <summary>Measures a response over the times after <paramref name="skipUntil"/>.</summary>
    public static SweepPoint Of(Response response, IReadOnlyList<double> times, Coupling coupling, double skipUntil)
    {
        int[] kept = [.. Enumerable.Range(0, times.Count).Where(i => times[i] > skipUntil * (1 + 1e-9))];
        double Rms(Func<int, double> value) => Math.Sqrt(kept.Average(i => value(i) * value(i)));

        // Where the exact response is zero, as before a pulse, there is no relative deviation.
        double zero = 1e-12 * (response.Exact?.Max(Math.Abs) ?? 0);
        double deviation = response.Exact is { } exact
            ? kept.Where(i => Math.Abs(exact[i]) > zero).Select(i => Math.Abs(response.Values[i] / exact[i] - 1)).DefaultIfEmpty(double.NaN).Average()
            : double.NaN;
        double bias = Rms(i => (response.Expected?[i] - response.Exact?[i]) ?? double.NaN);
        double error = response.IsStarved ? double.NaN : Rms(i => response.StandardErrors[i]);
        return new(response.Observable, response.Estimator, response.Order, coupling, response.Epsilon, response.Samples, deviation, error, bias);
    }
}
