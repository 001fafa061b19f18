using FastTrr.Statistics;

namespace FastTrr.Results;

/// <summary>All that is known after some blocks: enough to report, to resume and to merge.</summary>
/// <param name="Study">What is being run.</param>
/// <param name="Parts">Where the samples came from: one part, or several after a merge.</param>
/// <param name="Totals">The accumulator over all of them.</param>
/// <param name="Seconds">The wall time spent sampling.</param>
internal sealed record RunState(Study Study, IReadOnlyList<RunPart> Parts, Welford Totals, double Seconds)
{
    /// <summary>What the runs that these parts belong to still lack.</summary>
    public IEnumerable<string> Gaps() =>
        from run in Parts.GroupBy(part => (part.Seed, part.Samples, part.Blocks))
        let covered = run.Sum(part => part.TargetMet ? part.Blocks : part.DoneBlocks)
        where covered < run.Key.Blocks
        select Describe([.. run]);

    private static string Describe(RunPart[] run)
    {
        int shards = run.Max(part => part.Shards);
        var whole = run[0] with { Shards = shards };
        long Done(RunPart shard) => run.Sum(part => Math.Max(0, Math.Min(part.NextBlock, shard.EndBlock) - Math.Max(part.FirstBlock, shard.FirstBlock)));
        int[] lacking = [.. Enumerable.Range(0, shards).Where(i => whole with { Shard = i } is var shard && Done(shard) < shard.EndBlock - shard.FirstBlock)];
        string list = string.Join(", ", lacking.Take(30)) + (lacking.Length > 30 ? $" and {lacking.Length - 30} more" : "");
        return shards == 1
            ? $"The run with seed {whole.Seed} is unfinished."
            : $"The run with seed {whole.Seed} has {shards} shards; missing or unfinished: {list}.";
    }
}
