using FastTrr.Simd;

namespace FastTrr.Sampling;

/// <summary>Spreads a block's samples evenly over waves, so that no last wave runs with most lanes idle.</summary>
internal static class Waves
{
    /// <summary>Every lane of a chain must be burnt in, which this many waves pay for.</summary>
    private const int WavesPerBurnIn = 8;

    /// <summary>On fewer lanes than this, the processor waits for its own results.</summary>
    private const int FewestLanes = 2 * Wide.MostLanes;

    /// <summary>The lanes to use, in whole vectors.</summary>
    public static int LanesFor(long samples, int mostLanes, bool burnsIn)
    {
        long waves = DivideRoundingUp(samples, mostLanes);
        if (burnsIn)
        {
            waves = Math.Max(waves, Math.Min(WavesPerBurnIn, DivideRoundingUp(samples, FewestLanes)));
        }

        return Wide.RoundUp((int)DivideRoundingUp(samples, waves));
    }

    private static long DivideRoundingUp(long dividend, long divisor) => (dividend + divisor - 1) / divisor;
}
