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
    /// <summary>Error bars from this many blocks are good to 4%.</summary>
    private const int EnoughBlocks = 256;

    /// <summary>With few and long paths, filling the lanes is worth error bars that are only good to 9%.</summary>
    private const int FewestBlocks = 64;

    /// <summary>
    /// A block's cost for every 100 intervals: a few milliseconds, beside which reading it out is cheap.
    /// </summary>
    private const double BlockCost = 1 << 22;

    /// <summary>The lanes run empty at the end of a block, so it should fill them several times.</summary>
    private const int FewestWaves = 8;

    /// <summary>Longer batches would save little, and delay checkpoints and signals.</summary>
    private const int LongestBatch = 4;

    /// <summary>The intervals for which <see cref="BlockCost"/> is stated.</summary>
    private const double UsualIntervals = 100;

    public static BlockPlan For(RunSettings run, SampleCost cost)
    {
        long smallestBlock = FewestWaves * cost.Lanes;
        long affordable = AffordableSamples(run, cost);
        if (affordable <= smallestBlock)
        {
            long fewest = Math.Clamp(run.Samples / cost.Lanes, FewestBlocks, EnoughBlocks);
            return new BlockPlan(CountBlocks(run.Samples, smallestBlock, fewest), BatchBlocks: 1);
        }

        long blocks = CountBlocks(run.Samples, affordable, EnoughBlocks);
        return new BlockPlan(blocks, (int)Math.Clamp(blocks / EnoughBlocks, 1, LongestBatch));
    }

    /// <summary>The samples that fit a block's cost: a power of two, so that rounding hardly ever matters.</summary>
    private static long AffordableSamples(RunSettings run, SampleCost cost)
    {
        double budget = BlockCost * Math.Max(1, run.Intervals / UsualIntervals);
        return 1L << Math.Max(0, Math.ILogB(budget / cost.Work));
    }

    private static long CountBlocks(long samples, long largestBlock, long fewestBlocks)
    {
        long needed = (samples + largestBlock - 1) / largestBlock;
        return Math.Min(samples, Math.Max(fewestBlocks, needed));
    }
}
