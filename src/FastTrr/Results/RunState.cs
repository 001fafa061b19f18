using FastTrr.Statistics;

namespace FastTrr.Results;

/// <summary>All that is known after some blocks: enough to report, to resume and to merge.</summary>
/// <param name="Study">What is being run.</param>
/// <param name="Parts">Where the samples came from: one part, or several after a merge.</param>
/// <param name="Totals">The accumulator over all of them.</param>
/// <param name="Seconds">The wall time spent sampling.</param>
internal sealed record RunState(Study Study, IReadOnlyList<RunPart> Parts, Welford Totals, double Seconds)
{
    private const int MostShardsListed = 30;

    /// <summary>What the runs that these parts belong to still lack, as a sentence for each run.</summary>
    public IEnumerable<string> Gaps() => Parts
        .GroupBy(part => (part.Seed, part.Samples, part.Blocks))
        .Select(run => run.ToArray())
        .Where(run => !IsComplete(run))
        .Select(DescribeGaps);

    private static bool IsComplete(RunPart[] run) =>
        run.Any(part => part.TargetMet) || run.Sum(part => part.DoneBlocks) >= run[0].Blocks;

    private static string DescribeGaps(RunPart[] run)
    {
        ulong seed = run[0].Seed;
        int shards = run.Max(part => part.Shards);
        if (shards == 1)
        {
            return $"The run with seed {seed} is unfinished.";
        }

        int[] lacking = Enumerable.Range(0, shards)
            .Where(shard => !IsCovered(run[0] with { Shard = shard, Shards = shards }, run))
            .ToArray();
        string list = string.Join(", ", lacking.Take(MostShardsListed));
        string rest = lacking.Length > MostShardsListed ? $" and {lacking.Length - MostShardsListed} more" : "";
        return $"The run with seed {seed} has {shards} shards; missing or unfinished: {list}{rest}.";
    }

    /// <summary>Whether the parts, which may have been cut up differently, have done all of a shard's blocks.</summary>
    private static bool IsCovered(RunPart shard, RunPart[] parts)
    {
        long DoneWithinShard(RunPart part) =>
            Math.Max(0, Math.Min(part.NextBlock, shard.EndBlock) - Math.Max(part.FirstBlock, shard.FirstBlock));

        return parts.Sum(DoneWithinShard) >= shard.EndBlock - shard.FirstBlock;
    }
}
