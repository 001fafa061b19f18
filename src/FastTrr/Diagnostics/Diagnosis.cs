using FastTrr.Estimation;
using FastTrr.Exact;
using FastTrr.Results;
using FastTrr.Statistics;
using static System.FormattableString;

namespace FastTrr.Diagnostics;

/// <summary>Finds the estimates that their error bars do not describe: biased ones, and ones that rest on too few events.</summary>
internal sealed class Diagnosis(EstimationPlan plan, Welford totals, ExactValues exact)
{
    /// <summary>What to do about the bias of the finite differences.</summary>
    public required string Remedy { get; init; }

    /// <summary>Whether every response has seen enough events, and has standard errors below a target.</summary>
    public static bool Reached(double target, EstimationPlan plan, Welford totals) =>
        totals.Blocks >= 4 * Activity.FewestBlocks && plan.Curves.All(curve =>
            !Activity.IsStarved(plan, totals, curve) && totals.StandardErrors(plan.Response(curve)).Max() < target);

    public IEnumerable<string> Warnings(IReadOnlyList<Response> responses)
    {
        if (totals.Blocks < 2 * Activity.FewestBlocks)
        {
            return [$"With only {Input.Spelling.Count(totals.Blocks, "independent block")} of samples, the standard errors are {(totals.Blocks < 2 ? "unknown" : "rough")}."];
        }

        var curves = plan.Curves.Zip(responses).ToLookup(pair => pair.Second.IsStarved);
        string[] starved = [.. curves[true].Select(pair => pair.Second.Label)];
        var warnings = curves[false].SelectMany(pair => (string?[])[StencilBias(pair.First, pair.Second) ?? Miss(pair.First, pair.Second), StepBias(pair.First, pair.Second), Outlier(pair.Second)]);
        return warnings.OfType<string>().Concat(starved.Take(1).Select(first =>
            $"Few samples or none contributed to {first}{(starved.Length > 1 ? $" and {starved.Length - 1} more" : "")}, so the error bars may be far too small. Take more samples or a larger ε, or check that the drive and the observable are not constant."));
    }

    /// <summary>The time at which a difference is the most standard errors, if that is more than a threshold.</summary>
    private static (int Time, double Size, double Errors)? Worst(Response response, Func<int, double> difference, double threshold)
    {
        // Differences this far below the peak are the rounding of 32-bit lanes.
        double negligible = 1e-6 * response.Values.Max(Math.Abs);
        var worst = Enumerable.Range(0, response.Values.Count).Select(i => (Time: i, Size: Math.Abs(difference(i))))
            .Where(point => point.Size > negligible && response.StandardErrors[point.Time] > 0)
            .Select(point => (point.Time, point.Size, Errors: point.Size / response.StandardErrors[point.Time]))
            .DefaultIfEmpty().MaxBy(point => point.Errors);
        return worst.Errors > threshold ? worst : null;
    }

    private string? StencilBias(CurveKey curve, Response response)
    {
        var probe = plan.BiasProbe(curve);
        double[] measured = totals.Means[probe], noise = totals.StandardErrors(probe);
        var (bias, source) = response.Expected is { } expected && exact.Unbiased is { } unbiased
            ? (Worst(response, i => expected[i] - unbiased[curve.Observable, response.Order][i], 2), "")
            : (Worst(response, i => Math.Abs(measured[i]) > 4 * noise[i] ? measured[i] : 0, 2), ", judging by a wider stencil");
        return bias is var (time, size, errors)
            ? Invariant($"{response.Label} has a finite-ε bias of {size:g2} at t = {plan.Times[time]:g4}, {errors:0.#} times its standard error{source}. {Remedy}")
            : null;
    }

    /// <summary>With the true response but no expected value, a bias shows once it stands clear of the noise.</summary>
    private string? Miss(CurveKey curve, Response response) =>
        response.Expected is null && exact.Unbiased is { } truth && Worst(response, i => response.Values[i] - truth[curve.Observable, response.Order][i], 5) is var (time, size, errors)
            ? Invariant($"{response.Label} is off by {size:g2} at t = {plan.Times[time]:g4}, {errors:0.#} times its standard error, most likely from finite-ε bias. {Remedy}")
            : null;

    private string? StepBias(CurveKey curve, Response response) =>
        response.Exact is { } truth && exact.Unbiased is { } chain && Worst(response, i => chain[curve.Observable, response.Order][i] - truth[i], 2) is var (time, size, errors)
            ? Invariant($"{response.Label} has a time-step bias of {size:g2} at t = {plan.Times[time]:g4}, {errors:0.#} times its standard error. Shorten time_step, or leave it out.")
            : null;

    private string? Outlier(Response response) =>
        response.Expected is { } expected && Worst(response, i => response.Values[i] - expected[i], 7) is var (time, size, errors) && size > 1e-3 * expected.Max(Math.Abs)
            ? Invariant($"{response.Label} lies {errors:0} standard errors from its expected value at t = {plan.Times[time]:g4}: rare paths that matter have not been sampled. Take more samples.")
            : null;
}
