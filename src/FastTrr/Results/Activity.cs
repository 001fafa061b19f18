using FastTrr.Estimation;
using FastTrr.Statistics;

namespace FastTrr.Results;

/// <summary>Counts the blocks that contributed to a response. An error bar only knows what has happened.</summary>
internal static class Activity
{
    /// <summary>Fewer blocks than this with any signal give no usable error bar.</summary>
    public const int FewestBlocks = 16;

    /// <summary>Whether too few blocks contributed to a response for its error bars to mean anything.</summary>
    public static bool IsStarved(EstimationPlan plan, Welford totals, CurveKey curve) =>
        Math.Round(totals.Means[plan.Layout.Activity(curve)] * totals.Blocks) < FewestBlocks;
}
