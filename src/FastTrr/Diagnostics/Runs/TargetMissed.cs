using FastTrr.Input;
using FastTrr.Results;
using static System.FormattableString;

namespace FastTrr.Diagnostics.Runs;

/// <summary>Notices a run that used up its samples before it met its target error.</summary>
internal sealed class TargetMissed : ICheck<RunState>
{
    public IEnumerable<Finding> Check(RunState evidence)
    {
        var run = evidence.Study.Settings;
        var part = evidence.Parts[0];
        bool endedAtItsCap = evidence.Parts.Count == 1 && part.IsFinished && !part.TargetMet;
        if (endedAtItsCap && run.TargetError is { } target)
        {
            yield return new Finding(
                Invariant($"The run reached its cap of {run.Samples:N0} samples before its target error of {target}."),
                Remedy: "To add samples, run another seed and merge the two.");
        }
    }
}
