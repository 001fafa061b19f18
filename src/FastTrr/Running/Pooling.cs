using FastTrr.Results;
using FastTrr.Statistics;
using FastTrr.Systems;

namespace FastTrr.Running;

/// <summary>Pools shards and runs of one study.</summary>
internal static class Pooling
{
    /// <summary>The order in which the states are given does not matter, not even to the rounding.</summary>
    /// <param name="sources">The states, each with what to call it in a message.</param>
    public static RunState Merge(IEnumerable<(string Name, RunState State)> sources)
    {
        var sorted = sources.OrderBy(source => source.State.Parts.Min(part => (part.Seed, part.FirstBlock))).ToList();
        if (sorted.Count == 0)
        {
            throw InputException.Because($"there is nothing to merge");
        }

        var (firstName, first) = sorted[0];
        List<NamedPart> pooled = [];
        foreach (var (name, state) in sorted)
        {
            if (StudyDifference.Between(first.Study, state.Study, anySampling: true) is { } difference)
            {
                throw InputException.Because($"{firstName} and {name} hold different studies: {difference}");
            }

            foreach (var part in state.Parts)
            {
                RefuseOverlap(pooled, name, part);
                pooled.Add(new NamedPart(name, part));
            }
        }

        RunState[] started = [.. sorted.Select(source => source.State).Where(state => state.Totals.Samples > 0)];
        if (started.Length == 0)
        {
            throw InputException.Because($"there are no samples to merge yet");
        }

        double seconds = sorted.Sum(source => source.State.Seconds);
        return new RunState(first.Study, [.. pooled.Select(named => named.Part)], PoolTotals(started), seconds);
    }

    /// <summary>Blocks of one size are merged as in a single run, so that shards make the whole.</summary>
    private static Welford PoolTotals(RunState[] states)
    {
        List<Welford> estimates = [.. states.Where(state => BlockSize(state) is null).Select(state => state.Totals)];
        foreach (var alike in states.GroupBy(BlockSize).Where(group => group.Key is not null))
        {
            var totals = states[0].Study.Plan.CreateAccumulator();
            foreach (var state in alike)
            {
                totals.Merge(state.Totals);
            }

            estimates.Add(totals);
        }

        return estimates.Count == 1 ? estimates[0] : new WeightedMean(estimates).ToAccumulator();
    }

    /// <summary>The mean size of a state's blocks, or null if it pools runs that differ in this.</summary>
    private static double? BlockSize(RunState state)
    {
        double[] sizes = [.. state.Parts.Select(part => (double)part.Samples / part.Blocks).Distinct()];
        return sizes.Length == 1 ? sizes[0] : null;
    }

    private static void RefuseOverlap(List<NamedPart> pooled, string name, RunPart part)
    {
        if (pooled.Find(earlier => earlier.Part.Overlaps(part)) is { } other)
        {
            throw InputException.Because(
                $"{other.Name} and {name} overlap: both hold samples of the same blocks of seed {part.Seed}.",
                $"Give each run its own seed, and each shard once");
        }
    }

    private sealed record NamedPart(string Name, RunPart Part);
}
