namespace FastTrr.Results;

/// <summary>A run, or one shard of it: a range of blocks, and how far it has got.</summary>
/// <param name="Seed">The run's seed.</param>
/// <param name="Samples">N of the whole run.</param>
/// <param name="Blocks">The blocks of the whole run, whose sizes differ by at most one.</param>
/// <param name="BatchBlocks">The blocks that a thread accumulates before they join the totals.</param>
/// <param name="Shard">This shard's index, from 0.</param>
/// <param name="Shards">The number of shards; 1 for a whole run.</param>
/// <param name="DoneBlocks">The blocks in the totals, which are always the shard's first.</param>
/// <param name="TargetMet">Whether the run stopped because its error bars were small enough.</param>
internal sealed record RunPart(
    ulong Seed,
    long Samples,
    long Blocks,
    int BatchBlocks,
    int Shard,
    int Shards,
    long DoneBlocks = 0,
    bool TargetMet = false)
{
    public long FirstBlock => Share(Blocks, Shard, Shards);

    public long NextBlock => FirstBlock + DoneBlocks;

    /// <summary>The block after this shard's last.</summary>
    public long EndBlock => Share(Blocks, Shard + 1, Shards);

    public bool IsFinished => TargetMet || NextBlock == EndBlock;

    /// <summary>This shard's share of the run's samples.</summary>
    public long OwnSamples => FirstSampleOf(EndBlock) - FirstSampleOf(FirstBlock);

    public long FirstSampleOf(long block) => Share(Samples, block, Blocks);

    public long SizeOf(long block) => FirstSampleOf(block + 1) - FirstSampleOf(block);

    /// <summary>Random streams are named by seed and block alone, so runs of different sizes can overlap too.</summary>
    public bool Overlaps(RunPart other) =>
        Seed == other.Seed && Math.Max(FirstBlock, other.FirstBlock) < Math.Min(NextBlock, other.NextBlock);

    /// <summary>A fraction of a total, rounded down. The product may need more than 64 bits.</summary>
    private static long Share(long total, long numerator, long denominator) =>
        (long)((Int128)total * numerator / denominator);
}
