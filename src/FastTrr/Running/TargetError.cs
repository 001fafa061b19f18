using FastTrr.Results;
using FastTrr.Statistics;

namespace FastTrr.Running;

/// <summary>Decides when a run is accurate enough to stop.</summary>
internal static class TargetError
{
    /// <summary>With fewer blocks, an error bar that is small by chance would end the run.</summary>
    private const int FewestBlocks = 64;

    /// <summary>Whether every response has seen enough events, and has standard errors below the target.</summary>
    public static bool IsMet(Study study, Welford totals)
    {
        if (study.Settings.TargetError is not { } target || totals.Blocks < FewestBlocks)
        {
            return false;
        }

        var plan = study.Plan;
        return plan.Curves.All(curve =>
            !Activity.IsStarved(plan, totals, curve) && totals.StandardErrors(plan.Response(curve)).Max() < target);
    }
}
