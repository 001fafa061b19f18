using System.Runtime.CompilerServices;
using FastTrr.Protocols;
using FastTrr.Systems.Jump.Tables;
using static FastTrr.Simd.Jit;

namespace FastTrr.Systems.Jump.Paths;

/// <summary>
/// H(t) = ∫ hʲ dt for one power j, with time in units of the run's length. In the fixed-step scheme it is the sum
/// over the steps.
/// </summary>
internal readonly struct DriveIntegral
{
    private readonly Timeline timeline;

    /// <summary>In the fixed-step scheme, H at the start of each step.</summary>
    private readonly double[]? stepSums;

    /// <summary>Otherwise H itself, unless h is constant.</summary>
    private readonly Waveform? curve;

    /// <summary>If it is, how much H grows in a tick.</summary>
    private readonly double perTick;

    public DriveIntegral(Waveform h, int power, Timeline timeline)
    {
        this.timeline = timeline;
        if (timeline.FixedStep)
        {
            stepSums = SumOverSteps(h, power, timeline);
        }
        else if (h.IsConstant)
        {
            perTick = Math.Pow(h.Max, power) / timeline.Ticks;
        }
        else
        {
            curve = h.IntegralOfPower(power).Scaled(1 / (timeline.Ticks * timeline.TickLength));
        }
    }

    /// <summary>H at an output time.</summary>
    public double AtRow(int row)
    {
        int tick = row * timeline.TicksPerInterval;
        if (stepSums is not null)
        {
            return stepSums[tick];
        }

        return AtJump(tick, fraction: 0).Before;
    }

    /// <summary>H just before and after a jump. They differ with a fixed step, which the jump uses up.</summary>
    [MethodImpl(Inline)]
    public (double Before, double After) AtJump(int tick, float fraction)
    {
        if (stepSums is not null)
        {
            return (stepSums[tick], stepSums[tick + 1]);
        }

        double ticks = tick + (double)fraction;
        double integral = curve is null ? perTick * ticks : curve.At(ticks * timeline.TickLength);
        return (integral, integral);
    }

    private static double[] SumOverSteps(Waveform h, int power, Timeline timeline)
    {
        double[] sums = new double[timeline.Ticks + 1];
        for (int tick = 0; tick < timeline.Ticks; tick++)
        {
            sums[tick + 1] = sums[tick] + Math.Pow(h.At(timeline.TimeOf(tick, fraction: 0)), power);
        }

        return sums;
    }
}
