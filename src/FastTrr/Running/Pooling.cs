using FastTrr.Results;
using FastTrr.Statistics;
using FastTrr.Systems;

namespace FastTrr.Running;

/// <summary>Pools shards and runs of one study.</summary>
internal static class Pooling
{
    /// <summary>The order in which the states are given does not matter, not even to the rounding.</summary>
    public static RunState Merge(IEnumerable<(string Name, RunState State)> sources)
    {
        var sorted = sources.OrderBy(source => source.State.Parts.Min(part => (part.Seed, part.FirstBlock))).ToList();
        var (firstName, first) = sorted.Count > 0 ? sorted[0] : throw InputException.Because($"there is nothing to merge");
        var totals = new Welford(first.Totals.Means.Length);
        List<(string Name, RunPart Part)> parts = [];
        foreach (var (name, state) in sorted)
        {
            if (StudyDifference.Between(first.Study, state.Study, anySampling: true) is { } difference)
            {
                throw InputException.Because($"{firstName} and {name} hold different studies: {difference}");
            }

            foreach (var part in state.Parts)
            {
                if (parts.Find(other => other.Part.Overlaps(part)).Name is { } other)
                {
                    throw InputException.Because($"{other} and {name} overlap: both hold samples of the same blocks of seed {part.Seed}. Give each run its own seed, and each shard once");
                }

                parts.Add((name, part));
            }

            totals.Merge(state.Totals);
        }

        return totals.Samples > 0
            ? new RunState(first.Study, [.. parts.Select(pair => pair.Part)], totals, sorted.Sum(source => source.State.Seconds))
            : throw InputException.Because($"there are no samples to merge yet");
    }
}
