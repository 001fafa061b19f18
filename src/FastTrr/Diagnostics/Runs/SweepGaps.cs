using FastTrr.Input;

namespace FastTrr.Diagnostics.Runs;

/// <summary>How a sweep ended.</summary>
/// <param name="WhyNotExact">Why exact values are missing, if they are.</param>
/// <param name="LacksErrors">Whether any of its points has no standard error.</param>
/// <param name="WasInterrupted">Whether it was stopped before its last run.</param>
internal sealed record SweepOutcome(string? WhyNotExact, bool LacksErrors, bool WasInterrupted);

/// <summary>Says what a sweep's table lacks.</summary>
internal sealed class SweepGaps : ICheck<SweepOutcome>
{
    public IEnumerable<Finding> Check(SweepOutcome evidence)
    {
        if (evidence.WhyNotExact is { } why)
        {
            yield return new Finding($"Deviations or biases are missing, because {why}.");
        }

        if (evidence.LacksErrors)
        {
            yield return new Finding(
                "In some runs too few samples contributed to a response. "
                + "Its rms_stderr is null, and is left out of the fits.");
        }

        if (evidence.WasInterrupted)
        {
            yield return new Finding("The sweep was interrupted, so it holds only the runs that were finished.");
        }
    }
}
