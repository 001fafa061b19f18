using FastTrr.Systems;

namespace FastTrr.Running;

/// <summary>How a run is cut up. It follows from the study alone, never from the machine, so results do not depend on the machine.</summary>
/// <param name="Blocks">The number of blocks.</param>
/// <param name="BatchBlocks">The blocks that a thread accumulates before they join the totals.</param>
internal readonly record struct BlockPlan(long Blocks, int BatchBlocks)
{
    /// <summary>Error bars from this many blocks are good to 4%.</summary>
    private const int EnoughBlocks = 256;

    /// <summary>With few and long paths, filling the lanes is worth error bars that are only good to 9%.</summary>
    private const int FewestBlocks = 64;

    /// <summary>A block's cost for every 100 intervals: a few milliseconds, beside which reading it out is cheap.</summary>
    private const double BlockCost = 1 << 22;

    /// <summary>The lanes run empty at the end of a block, so it should fill them several times.</summary>
    private const int FewestWaves = 8;

    /// <summary>Longer batches would save little, and delay checkpoints and signals.</summary>
    private const int LongestBatch = 4;

    /// <param name="run">The settings.</param>
    /// <param name="cost">What a sample takes.</param>
    public static BlockPlan For(RunSettings run, SampleCost cost)
    {
        int smallestBlock = FewestWaves * cost.Lanes;

        // A power of two, so that rounding in the cost hardly ever matters.
        long affordable = 1L << Math.Max(0, Math.ILogB(BlockCost * Math.Max(1, run.Intervals / 100.0) / cost.Work));
        bool pathsAreLong = affordable <= smallestBlock;
        long size = Math.Max(affordable, smallestBlock);
        long fewest = pathsAreLong ? Math.Clamp(run.Samples / cost.Lanes, FewestBlocks, EnoughBlocks) : EnoughBlocks;
        long blocks = Math.Min(run.Samples, Math.Max(fewest, (run.Samples + size - 1) / size));
        return new BlockPlan(blocks, pathsAreLong ? 1 : (int)Math.Clamp(blocks / EnoughBlocks, 1, LongestBatch));
    }
}
