using FastTrr.Systems;

namespace FastTrr.Running;

/// <summary>
/// How a run is cut up. It follows from the study alone, never from the machine, so results do not depend on the
/// machine.
/// </summary>
/// <param name="Blocks">The number of blocks.</param>
/// <param name="BatchBlocks">The blocks that a thread accumulates before they join the totals.</param>
internal readonly record struct BlockPlan(long Blocks, int BatchBlocks)
{
    /// <summary>An error bar from B blocks is good to 1/√(2B) of itself, which is 4% for this many.</summary>
    private const int EnoughBlocks = 256;

    /// <summary>
    /// The least for few and long paths, where filling the lanes is worth error bars good to only 9%.
    /// </summary>
    private const int FewestBlocks = 64;

    /// <summary>
    /// A block's work for every 100 intervals, in about nanoseconds. Beside it, reading out is cheap.
    /// </summary>
    private const double BlockCost = 1 << 22;

    /// <summary>In a long run a block's samples cost this many times its burn-in.</summary>
    private const double SamplingPerBurnIn = 32;

    /// <summary>But a block must not keep a checkpoint waiting for ever.</summary>
    private const double MostWaves = 8000;

    /// <summary>Longer batches would save little, and delay checkpoints and signals.</summary>
    private const int LongestBatch = 4;

    /// <summary>The intervals for which <see cref="BlockCost"/> is stated.</summary>
    private const double UsualIntervals = 100;

    public static BlockPlan For(RunSettings run, SampleCost cost)
    {
        long affordable = AffordableSamples(run, cost);
        double wavesPerBurnIn = cost.BurnIn / cost.Work;
        double waves = Math.Min(cost.FewestWaves + SamplingPerBurnIn * wavesPerBurnIn, MostWaves);
        long fillingTheLanes = (long)waves * cost.Lanes;
        bool pathsAreLong = affordable <= fillingTheLanes;
        if (pathsAreLong)
        {
            // A block is then larger than its budget, and a short run makes do with fewer blocks.
            long worthwhile = (long)(run.Samples / cost.Lanes / (1 + wavesPerBurnIn));
            long fewest = Math.Clamp(worthwhile, FewestBlocks, EnoughBlocks);
            return new BlockPlan(CountBlocks(run.Samples, fillingTheLanes, fewest), BatchBlocks: 1);
        }

        long blocks = CountBlocks(run.Samples, affordable, EnoughBlocks);
        return new BlockPlan(blocks, (int)Math.Clamp(blocks / EnoughBlocks, 1, LongestBatch));
    }

    /// <summary>The samples that fit a block's cost: a power of two, so that rounding hardly ever matters.</summary>
    private static long AffordableSamples(RunSettings run, SampleCost cost)
    {
        double budget = BlockCost * Math.Max(1, run.Intervals / UsualIntervals);
        int powerOfTwoBelow = Math.ILogB(budget / cost.Work);
        return 1L << Math.Max(0, powerOfTwoBelow);
    }

    /// <summary>Blocks of at most the given size, and smaller ones if those would be too few.</summary>
    private static long CountBlocks(long samples, long blockSize, long fewestBlocks)
    {
        long needed = (samples + blockSize - 1) / blockSize;
        return Math.Min(samples, Math.Max(fewestBlocks, needed));
    }
}
