using FastTrr.Input;
using static System.FormattableString;

namespace FastTrr.Diagnostics.Runs;

/// <summary>Says at the start if a run will take days.</summary>
internal sealed class LongRun : ICheck<Workload>
{
    private const double SecondsPerDay = 86_400;

    /// <summary>Anything shorter is done by the next morning.</summary>
    private const double LongInDays = 0.5;

    public IEnumerable<Finding> Check(Workload evidence)
    {
        double days = evidence.Seconds / SecondsPerDay;
        if (days <= LongInDays)
        {
            yield break;
        }

        string threads = Spelling.Count(evidence.Threads, "thread");
        string unless = evidence.Study.Settings.TargetError is null ? "" : ", unless it meets its target error sooner";
        yield return new Finding(
            Invariant($"This will take roughly {days:g2} days or more on {threads}{unless}: ")
            + Invariant($"each sample has about {evidence.Cost.Events:g3} events."),
            Remedy: "Take fewer samples, or spread them with 'fasttrr submit'.");
    }
}
