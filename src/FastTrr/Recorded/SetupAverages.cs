using System.Runtime.CompilerServices;
using FastTrr.Statistics;

namespace FastTrr.Recorded;

/// <summary>One setup's averages over its trajectories, and each block's share in their error.</summary>
internal sealed class SetupAverages
{
    private readonly double[][] blocks;
    private readonly int stride, count;
    private readonly double[] means;
    private readonly double perTrajectory;

    public SetupAverages(RecordedSums sums, RecordedSums.Setup setup, int observables, int times)
    {
        (Epsilon, blocks, stride, count) = (setup.Epsilon, setup.Blocks, sums.Stride, sums.Moment(observables, 0));
        Filled = [.. Enumerable.Range(0, blocks.Length).Where(block => blocks[block].Length > 0)];
        means = new double[times * stride];
        Array.ForEach(Filled, block => Doubles.AddScaled(means, 1, blocks[block]));
        Trajectories = (long)means[count];
        means = Array.ConvertAll(means, sum => sum / Trajectories);

        // Deviations from a mean that was itself estimated are a little too small.
        perTrajectory = Filled.Length > 1 ? Math.Sqrt(Filled.Length / (Filled.Length - 1.0)) / Trajectories : 0;
    }

    public double Epsilon { get; }

    public long Trajectories { get; }

    /// <summary>The blocks that hold any of its trajectories.</summary>
    public int[] Filled { get; }

    public double Mean(int time, int quantity) => means[time * stride + quantity];

    public bool HasAny(int block, int quantity) => Enumerable.Range(0, blocks[block].Length / stride).Any(time => blocks[block][time * stride + quantity] != 0);

    /// <summary>
    /// What a block contributes to the error of a mean. Summed over the setups that an estimate combines, and
    /// then squared and summed over the blocks, these give its variance, for any sizes and any pairing of the setups.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Influence(int block, int time, int quantity) =>
        blocks[block] is { Length: > 0 } sums ? (sums[time * stride + quantity] - sums[count] * Mean(time, quantity)) * perTrajectory : 0;

    /// <summary>Adds a multiple of a quantity's means, each moved by <paramref name="scale"/> times a block's influence, to a curve.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddTo(Span<double> curve, double factor, int quantity, int block, double scale)
    {
        for (int time = 0; time < curve.Length && factor != 0; time++)
        {
            curve[time] += factor * (Mean(time, quantity) + scale * Influence(block, time, quantity));
        }
    }
}
