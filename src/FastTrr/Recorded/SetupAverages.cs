using System.Runtime.CompilerServices;
using FastTrr.Statistics;

namespace FastTrr.Recorded;

/// <summary>One setup's averages over its trajectories, and each block's share in their error.</summary>
internal sealed class SetupAverages
{
    private readonly double[][] blocks;
    private readonly int stride;
    private readonly double[] means;

    /// <summary>Where the sum of the constant 1 lies, which counts the trajectories.</summary>
    private readonly int counter;

    /// <summary>What one trajectory's deviation adds to the error of a mean.</summary>
    private readonly double perTrajectory;

    public SetupAverages(RecordedSums sums, RecordedSums.Setup setup, int observables, int times)
    {
        Epsilon = setup.Epsilon;
        blocks = setup.Blocks;
        stride = sums.Stride;
        counter = sums.Moment(channel: observables, power: 0);
        Filled = [.. Enumerable.Range(0, blocks.Length).Where(block => blocks[block].Length > 0)];

        double[] totals = new double[times * stride];
        foreach (int block in Filled)
        {
            Doubles.AddScaled(totals, 1, blocks[block]);
        }

        Trajectories = (long)totals[counter];
        means = Array.ConvertAll(totals, total => total / Trajectories);

        // Deviations from a mean that was itself estimated are a little too small.
        perTrajectory = Filled.Length > 1 ? Math.Sqrt(Filled.Length / (Filled.Length - 1.0)) / Trajectories : 0;
    }

    public double Epsilon { get; }

    public long Trajectories { get; }

    /// <summary>The blocks that hold any of its trajectories.</summary>
    public int[] Filled { get; }

    public double Mean(int timeIndex, int quantity) => means[timeIndex * stride + quantity];

    /// <summary>Whether a block's sum of a quantity differs from zero at any time.</summary>
    public bool HasAny(int block, int quantity)
    {
        double[] sums = blocks[block];
        int times = sums.Length / stride;
        return Enumerable.Range(0, times).Any(timeIndex => sums[timeIndex * stride + quantity] != 0);
    }

    /// <summary>
    /// What a block contributes to the error of a mean. Summed over the setups that an estimate combines,
    /// and then squared and summed over the blocks, these give its variance, for any sizes and any pairing
    /// of the setups.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Influence(int block, int timeIndex, int quantity)
    {
        double[] sums = blocks[block];
        if (sums.Length == 0)
        {
            return 0;
        }

        double expected = sums[counter] * Mean(timeIndex, quantity);
        return (sums[timeIndex * stride + quantity] - expected) * perTrajectory;
    }

    /// <summary>
    /// Adds a multiple of a quantity's means to a curve,
    /// each moved by <paramref name="scale"/> times a block's influence.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddTo(Span<double> curve, double factor, int quantity, int block, double scale)
    {
        if (factor == 0)
        {
            return;
        }

        for (int timeIndex = 0; timeIndex < curve.Length; timeIndex++)
        {
            curve[timeIndex] += factor * (Mean(timeIndex, quantity) + scale * Influence(block, timeIndex, quantity));
        }
    }
}
