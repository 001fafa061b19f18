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

    /// <summary>One finding for each large bias, and one for all that are within what a chosen step may cost.</summary>
    public static IEnumerable<Finding> Check(Study study, Welford totals)
    {
        if (totals.Blocks < FewestBlocks)
        {
            yield break;
        }

        string remedy = Invariant($"Shorten time_step, which is {study.Completed.TimeStep:g6}.");
        var isSmall = study.Plan.Curves
            .SelectMany(curve => Largest(study, totals, curve))
            .ToLookup(bias => bias.ShareOfPeak <= TimeStepChoice.AllowedBias);
        foreach (var large in isSmall[false])
        {
            yield return new Finding($"{large.Text}.", remedy);
        }

        Bias[] small = [.. isSmall[true].OrderByDescending(bias => bias.ShareOfPeak)];
        if (small.Length > 0)
        {
            string others = small.Length > 1 ? $", and {small.Length - 1} more have a smaller one" : "";
            yield return new Finding($"{small[0].Text}{others}.", remedy);
        }
    }

    /// <summary>A response's largest bias among those that outweigh its error bar, if there is one.</summary>
    private static IEnumerable<Bias> Largest(Study study, Welford totals, CurveKey curve)
    {
        var plan = study.Plan;
        var bias = new StepBias(study, totals, curve);
        double InErrors(int timeIndex) => bias.Sizes[timeIndex] / bias.StandardErrors[timeIndex];

        int[] noticeable = [.. plan.TimesInUse.Where(i => InErrors(i) > Noticeable)];
        if (noticeable.Length == 0)
        {
            yield break;
        }

        int worst = noticeable.MaxBy(i => bias.Sizes[i]);
        double share = bias.Sizes[worst] / bias.Values.Max(Math.Abs);
        yield return new Bias(
            Invariant($"{plan.Label(curve)} has a time-step bias of about {bias.Sizes[worst]:g2} ")
            + Invariant($"at t = {plan.Times[worst]:g4}, which is {InErrors(worst):0.#} times its standard error ")
            + Invariant($"and {100 * share:g2}% of its peak"),
            share);
    }

    private sealed record Bias(string Text, double ShareOfPeak);
}
