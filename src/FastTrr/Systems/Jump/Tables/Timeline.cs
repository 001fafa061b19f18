using System.Numerics;
using FastTrr.Input;
using FastTrr.Settings;

namespace FastTrr.Systems.Jump.Tables;

/// <summary>
/// The kernel's unit of time. A lane's time is a whole number of ticks plus a float fraction, which
/// neither stalls nor drifts over millions of jumps. In the fixed-step scheme a tick is one step.
/// </summary>
internal sealed class Timeline
{
    /// <summary>No run is longer than this, the largest power of two in an int.</summary>
    public const int MostTicks = 1 << 30;

    /// <summary>The chance of an event in a step must stay below 1, even once it is rounded up to a float.</summary>
    private const double RoundingMargin = 1 + 1e-6;

    /// <summary>Lays the ticks over a run.</summary>
    /// <param name="run">The settings.</param>
    /// <param name="fastest">The largest clock rate of any state.</param>
    public Timeline(RunSettings run, double fastest)
    {
        Intervals = run.Intervals;
        FixedStep = run.TimeStep is not null;
        TicksPerInterval = run.TimeStep is { } step
            ? StepsPerInterval(step, run.End / Intervals, fastest)
            : MostTicks / (int)BitOperations.RoundUpToPowerOf2((uint)Intervals);
        Ticks = TicksPerInterval * Intervals;
        TickLength = run.End / Ticks;
    }

    public bool FixedStep { get; }

    public int Intervals { get; }

    /// <summary>A power of two in continuous time.</summary>
    public int TicksPerInterval { get; }

    /// <summary>The length of the run.</summary>
    public int Ticks { get; }

    /// <summary>A tick in the study's unit of time.</summary>
    public double TickLength { get; }

    /// <summary>The time at which a jump sees the protocol: in the fixed-step scheme, the middle of its step.</summary>
    public double TimeOf(int tick, float fraction) => (tick + (FixedStep ? 0.5 : fraction)) * TickLength;

    private int StepsPerInterval(double step, double interval, double fastest)
    {
        double wholeSteps = Math.Round(interval / step);
        double fewestSteps = Math.Floor(interval * fastest * RoundingMargin) + 1;
        double stepsInRun = Math.Max(wholeSteps, fewestSteps) * Intervals;
        if (stepsInRun > Limits.TimeSteps)
        {
            throw InputException.At(
                TimeSteps.Key,
                $"this needs {stepsInRun:g3} steps, over the limit of {Limits.TimeSteps:N0};",
                $"leave the time step out to run in continuous time");
        }

        bool tooLongAsGiven = step * fastest * RoundingMargin >= 1;
        bool tooLongOnceRounded = wholeSteps < fewestSteps && fewestSteps > 1;
        if (tooLongAsGiven || tooLongOnceRounded)
        {
            throw InputException.At(
                TimeSteps.Key,
                $"{step} is too long for exit rates of up to {fastest:g4};",
                $"the largest step that works is {interval / fewestSteps:g8}");
        }

        return TimeSteps.PerInterval(step, interval);
    }
}
