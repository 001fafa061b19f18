using FastTrr.Estimation;
using FastTrr.Input;
using FastTrr.Statistics;
using static System.FormattableString;

namespace FastTrr.Systems.Langevin.Checks;

/// <summary>Notices a time step whose measured bias outweighs the error bars.</summary>
internal static class MeasuredStepBias
{
    /// <summary>A bias of more standard errors than this lies outside the band that the figures draw.</summary>
    private const double Noticeable = 2;

    /// <summary>With fewer blocks, the errors of the differences are too rough to test against.</summary>
    private const int FewestBlocks = 32;

    public static IEnumerable<Finding> Check(Study study, Welford totals)
    {
        if (totals.Blocks < FewestBlocks)
        {
            yield break;
        }

        var plan = study.Plan;
        foreach (var curve in plan.Curves)
        {
            var bias = new StepBias(study, totals, curve);
            double InErrors(int timeIndex) => bias.Sizes[timeIndex] / bias.StandardErrors[timeIndex];

            int[] noticeable = [.. Enumerable.Range(0, plan.Times.Length).Where(i => InErrors(i) > Noticeable)];
            if (noticeable.Length == 0)
            {
                continue;
            }

            int worst = noticeable.MaxBy(i => bias.Sizes[i]);
            double percent = 100 * bias.Sizes[worst] / bias.Values.Max(Math.Abs);
            yield return new Finding(
                Invariant($"{plan.Label(curve)} has a time-step bias of up to {bias.Sizes[worst]:g2} ")
                + Invariant($"at t = {plan.Times[worst]:g4}, which is {InErrors(worst):0.#} times its standard error ")
                + Invariant($"and {percent:g2}% of its peak."),
                Remedy: Invariant($"Shorten time_step, which is {study.Completed.TimeStep:g6}."));
        }
    }
}
