using FastTrr.Simd;

namespace FastTrr.Sampling;

/// <summary>One wave of a block, in the setups that share their random numbers.</summary>
/// <param name="Streams">Those random numbers.</param>
/// <param name="Group">Those setups.</param>
/// <param name="Lanes">The lanes of every wave of the block.</param>
/// <param name="Done">The block's samples before this wave.</param>
/// <param name="Samples">How many of the lanes are samples.</param>
internal readonly record struct WaveTurn(RandomStreams Streams, Range Group, int Lanes, long Done, int Samples)
{
    public bool IsFirst => Done == 0;
}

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

    /// <summary>The setups that share their random numbers: all of them, or each by itself.</summary>
    public static Range[] Groups(Coupling coupling, int setups) => coupling == Coupling.Common
        ? [0..setups]
        : [.. Enumerable.Range(0, setups).Select(setup => setup..(setup + 1))];

    /// <summary>All waves of a block, group by group.</summary>
    public static IEnumerable<WaveTurn> Of(RunSettings run, int setups, long block, long samples, int lanes)
    {
        foreach (var group in Groups(run.Coupling, setups))
        {
            var streams = new RandomStreams(run.Seed, block, group.Start.Value);
            for (long done = 0; done < samples; done += lanes)
            {
                yield return new WaveTurn(streams, group, lanes, done, Samples: (int)Math.Min(lanes, samples - done));
            }
        }
    }

    private static long DivideRoundingUp(long dividend, long divisor) => (dividend + divisor - 1) / divisor;
}
