using System.Numerics;
using FastTrr.Diagnostics.Estimates;
using FastTrr.Input;
using FastTrr.Statistics;
using static System.FormattableString;

namespace FastTrr.Spectra;

/// <summary>
/// Finds the biases of harmonics that outweigh their error bars. Exact curves tell each cause apart. Without them, a
/// bias is measured.
/// </summary>
internal static class HarmonicChecks
{
    /// <summary>A bias below this share of the curve's peak may be the error of a grid or of 32-bit lanes.</summary>
    private const double Negligible = 1e-4;

    private const string FiniteEpsilon = "there is a finite-ε bias";

    /// <summary>For each frequency and cause, the worst harmonic.</summary>
    public static IEnumerable<Finding> Of(HarmonicEstimate[] estimates)
    {
        var biases =
            from estimate in estimates
            where !estimate.Harmonic.FewEvents
            from bias in Transients(estimate).Concat(OfEstimator(estimate))
            where bias.StandardErrors > Deviation.NoticeableBias
            group bias by (estimate.Filter.Omega, bias.Cause);
        return [.. biases.Select(alike => Describe([.. alike])), .. FewEvents(estimates)];
    }

    /// <summary>Names the frequency that a finding of its run belongs to.</summary>
    public static Finding At(double omega, Finding finding) =>
        finding with { Observation = Invariant($"At ω = {omega:g6}: {finding.Observation}") };

    private static IEnumerable<Bias> Transients(HarmonicEstimate estimate)
    {
        var flaws = estimate.Filter.Flaws;
        if (estimate.Exact is { } exact && estimate.Response.Exact is { } curve)
        {
            var error = estimate.Filter.Value.Of([.. curve]) - exact;
            return flaws.Select(flaw => new Bias(estimate, error, flaw.Cause, flaw.Remedy));
        }

        var measured = flaws.Select(flaw =>
            new Bias(estimate, Clear(estimate.Measure(flaw.Size)), flaw.Cause, flaw.Remedy));
        if (estimate.Response is not { Estimator: Estimator.Trr, Order: > 1 })
        {
            return measured;
        }

        // A longer wait would make this worse.
        const string Drifts = "trr drifts, through a transient or more likely a finite-ε bias, which grows with time";
        return measured.Select(bias => bias with { Cause = Drifts, Remedy = estimate.Estimate.Set.BiasRemedy });
    }

    private static IEnumerable<Bias> OfEstimator(HarmonicEstimate estimate)
    {
        Complex Filtered(IReadOnlyList<double> curve) => estimate.Filter.Value.Of([.. curve]);

        string remedy = estimate.Estimate.Set.BiasRemedy;
        var response = estimate.Response;
        if (response is { Expected: { } expected, Exact: { } exact } && estimate.Estimate.Unbiased is { } unbiased)
        {
            return
            [
                new Bias(estimate, Filtered(expected) - Filtered(unbiased), FiniteEpsilon, remedy),
                new Bias(estimate, Filtered(unbiased) - Filtered(exact), "the step is too long", "Shorten time_step."),
            ];
        }

        var measured = new Bias(estimate, Clear(estimate.ByWiderStencil), FiniteEpsilon, remedy);
        if (estimate.Exact is not { } truth || measured.StandardErrors > Deviation.NoticeableBias)
        {
            return [measured];
        }

        const string Unexplained = "the exact value is missed, most likely through a finite-ε bias";
        var miss = new Bias(estimate, estimate.Harmonic.Value - truth, Unexplained, remedy);
        return miss.StandardErrors > Deviation.ClearOfNoise ? [miss] : [];
    }

    /// <summary>A measured value, without the parts that may be noise.</summary>
    private static Complex Clear(ComplexReading parts)
    {
        static double Kept(Reading part) => part.Significance > Reading.Significant ? part.Value : 0;

        return new Complex(Kept(parts.Real), Kept(parts.Imaginary));
    }

    private static Finding Describe(Bias[] alike)
    {
        var worst = alike.MaxBy(bias => bias.StandardErrors)!;
        var harmonic = worst.Estimate.Harmonic;
        string others = alike.Length > 1 ? $" ({alike.Length - 1} more like this)" : "";
        return new Finding(
            Invariant($"At ω = {harmonic.Omega:g6} {worst.Cause}: {harmonic.Label} is off by about ")
            + Invariant($"{worst.Size.Magnitude:g2}, {worst.StandardErrors:0.#} times its standard error{others}."),
            worst.Remedy);
    }

    private static IEnumerable<Finding> FewEvents(HarmonicEstimate[] estimates)
    {
        var marked = estimates.Select(estimate => estimate.Harmonic).Where(harmonic => harmonic.FewEvents);
        foreach (var atOneFrequency in marked.GroupBy(harmonic => harmonic.Omega))
        {
            int more = atOneFrequency.Count() - 1;
            string which = atOneFrequency.First().Label + (more > 0 ? $" and {more} more" : "");
            yield return new Finding(
                Invariant($"At ω = {atOneFrequency.Key:g6} few samples carry the error bars of {which}, ")
                + "so these may be too small.",
                Remedy: "The column few_events marks them. Take more samples.");
        }
    }

    private sealed record Bias(HarmonicEstimate Estimate, Complex Size, string Cause, string Remedy)
    {
        /// <summary>In the part where it is the most of them.</summary>
        public double StandardErrors => Math.Max(
            InErrors(Size.Real, Estimate.Harmonic.StandardError.Real),
            InErrors(Size.Imaginary, Estimate.Harmonic.StandardError.Imaginary));

        private double InErrors(double size, double error)
        {
            double peak = Estimate.Scale * Estimate.Response.Values.Max(Math.Abs);
            return error > 0 && Math.Abs(size) > Negligible * peak ? Math.Abs(size) / error : 0;
        }
    }
}
