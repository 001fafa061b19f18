using FastTrr.Results;
using FastTrr.Statistics;

namespace FastTrr.Running;

/// <summary>Decides when a run is accurate enough to stop.</summary>
internal static class TargetError
{
    /// <summary>With fewer blocks, an error bar that is small by chance would end the run.</summary>
    public const int FewestBlocks = 64;

    /// <summary>Whether every response has seen enough events at every time, and has errors below the target.</summary>
    public static bool IsMet(Study study, Welford totals)
    {
        if (study.Settings.TargetError is not { } target || totals.Blocks < FewestBlocks)
        {
            return false;
        }

        var plan = study.Plan;
        if (!plan.ResponseIndices.All(index => totals.StandardError(index) < target))
        {
            return false;
        }

        var census = new EventCensus(plan, totals, study.Drive.Onset);
        return plan.Curves.SelectMany(census.Of).All(scarcity => scarcity == Scarcity.None);
    }
}
