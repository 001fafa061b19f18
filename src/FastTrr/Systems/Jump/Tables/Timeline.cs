using System.Numerics;
using FastTrr.Input;

namespace FastTrr.Systems.Jump.Tables;

/// <summary>
/// The kernel's unit of time. A lane's time is a whole number of ticks plus a float fraction, which
/// neither stalls nor drifts over millions of jumps. In the fixed-step scheme a tick is one step.
/// </summary>
internal sealed class Timeline
{
    private const string Key = "run.time_step";

    /// <summary>Lays the ticks over a run.</summary>
    /// <param name="run">The settings.</param>
    /// <param name="fastest">The largest clock rate of any state.</param>
    public Timeline(RunSettings run, double fastest)
    {
        (Intervals, FixedStep) = (run.Intervals, run.TimeStep is not null);
        TicksPerInterval = run.TimeStep is { } step
            ? StepsPerInterval(step, run.End / Intervals, fastest)
            : (1 << 30) / (int)BitOperations.RoundUpToPowerOf2((uint)Intervals);
        Ticks = TicksPerInterval * Intervals;
        TickLength = run.End / Ticks;
    }

    public bool FixedStep { get; }

    public int Intervals { get; }

    /// <summary>A power of two in continuous time.</summary>
    public int TicksPerInterval { get; }

    public int Ticks { get; }

    public double TickLength { get; }

    /// <summary>The time at which a jump sees the protocol: in the fixed-step scheme, the middle of its step.</summary>
    public double TimeOf(int tick, float fraction) => (tick + (FixedStep ? 0.5 : fraction)) * TickLength;

    private int StepsPerInterval(double step, double interval, double fastest)
    {
        // The chance of a jump within one step must stay below 1.
        double fewest = Math.Floor(interval * fastest * (1 + 1e-6)) + 1, steps = interval / step, whole = Math.Round(steps);
        if (Math.Max(whole, fewest) * Intervals > Limits.TimeSteps)
        {
            throw InputException.At(Key, $"this needs {Math.Max(whole, fewest) * Intervals:g3} steps, over the limit of {Limits.TimeSteps:N0}; leave the time step out to run in continuous time");
        }

        if (step * fastest * (1 + 1e-6) >= 1 || (whole < fewest && fewest > 1))
        {
            throw InputException.At(Key, $"{step} is too long for exit rates of up to {fastest:g4}; the largest step that works is {interval / fewest:g8}");
        }

        return whole >= 1 && Math.Abs(steps - whole) <= 1e-6 * whole
            ? (int)whole
            : throw InputException.At(Key, $"{step} does not divide the output interval {interval:g8}; the largest shorter step that does is {interval / Math.Ceiling(steps):g8}");
    }
}
