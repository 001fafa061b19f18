using System.Runtime.InteropServices;

namespace FastTrr.IO.Experiments.Wide;

/// <summary>
/// Numbers the trajectories of wide tables from 0 within each setup, across its files. Those at the same position in
/// different setups get the same id, in case they share their noise.
/// </summary>
internal sealed class TrajectoryCounter
{
    private readonly Dictionary<double, long> counts = [];

    /// <summary>The first of so many new ids.</summary>
    public long Take(double epsilon, long count)
    {
        ref long taken = ref CollectionsMarshal.GetValueRefOrAddDefault(counts, epsilon, out _);
        taken += count;
        return taken - count;
    }
}
