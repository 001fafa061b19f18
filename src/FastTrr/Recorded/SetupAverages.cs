using System.Runtime.CompilerServices;
using FastTrr.Statistics;

namespace FastTrr.Recorded;

/// <summary>One setup's averages over its trajectories, and each block's share in their error.</summary>
internal sealed class SetupAverages
{
    /// <summary>The checks ask for the same means many times. So many take 2 MB.</summary>
    private const int MostRemembered = 1024;

    private readonly Dictionary<int, Measured> remembered = [];
    private readonly SumBlock[] blocks;
    private readonly Shelf shelf;
    private readonly SumLayout layout;
    private readonly double[] means;

    /// <summary>The trajectories in each block.</summary>
    private readonly double[] counts = new double[RecordedSums.MostBlocks];

    /// <summary>What one trajectory's deviation adds to the error of a mean.</summary>
    private readonly double perTrajectory;

    public SetupAverages(SumLayout layout, RecordedSums.Setup setup, Shelf shelf, int times)
    {
        Epsilon = setup.Epsilon;
        blocks = setup.Blocks;
        this.layout = layout;
        this.shelf = shelf;
        Filled = [.. Enumerable.Range(0, blocks.Length).Where(block => blocks[block].Length > 0)];

        int counter = layout.Index(timeIndex: 0, layout.Moment(layout.ConstantChannel, power: 0));
        means = new double[layout.Length(times)];
        foreach (int block in Filled)
        {
            ReadOnlySpan<double> sums = shelf.Read(blocks[block]);
            Doubles.AddScaled(means, 1, sums);
            counts[block] = sums[counter];
        }

        Trajectories = (long)counts.Sum();
        foreach (ref double mean in means.AsSpan())
        {
            mean /= Trajectories;
        }

        // Deviations from a mean that was itself estimated are a little too small.
        perTrajectory = Filled.Length > 1 ? Math.Sqrt(Filled.Length / (Filled.Length - 1.0)) / Trajectories : 0;
    }

    public double Epsilon { get; }

    public long Trajectories { get; }

    /// <summary>The blocks that hold any of its trajectories.</summary>
    public int[] Filled { get; }

    /// <summary>The mean over all the trajectories of some setups.</summary>
    public static Measured Pool(SetupAverages[] setups, int timeIndex, int quantity)
    {
        double total = setups.Sum(setup => setup.Trajectories);
        Measured.Multiple ShareOf(SetupAverages setup) =>
            new(setup.Trajectories / total, setup.Measure(timeIndex, quantity));

        return Measured.Sum(Array.ConvertAll(setups, ShareOf));
    }

    public double Mean(int timeIndex, int quantity) => means[layout.Index(timeIndex, quantity)];

    /// <summary>The mean with its error.</summary>
    public Measured Measure(int timeIndex, int quantity)
    {
        int index = layout.Index(timeIndex, quantity);
        if (!remembered.TryGetValue(index, out var measured))
        {
            if (remembered.Count == MostRemembered)
            {
                remembered.Clear();
            }

            measured = new Measured(means[index], Influences(timeIndex, quantity));
            remembered[index] = measured;
        }

        return measured;
    }

    /// <summary>The standard deviation among the trajectories, as far as the blocks show it.</summary>
    public double Spread(int timeIndex, int quantity) => Measure(timeIndex, quantity).Error * Math.Sqrt(Trajectories);

    /// <summary>
    /// What each block contributes to the error of a mean. Summed over the setups that an estimate combines,
    /// and then squared and summed over the blocks, these give its variance, for any sizes and any pairing
    /// of the setups.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double[] Influences(int timeIndex, int quantity)
    {
        int index = layout.Index(timeIndex, quantity);
        double[] influences = new double[Filled[^1] + 1];
        foreach (int block in Filled)
        {
            influences[block] = Influence(block, index, shelf.Read(blocks[block], index));
        }

        return influences;
    }

    /// <summary>Whether a block's sum of a quantity differs from zero at any time.</summary>
    public bool HasAny(int block, int quantity)
    {
        ReadOnlySpan<double> sums = shelf.Read(blocks[block]);
        for (int index = layout.Index(timeIndex: 0, quantity); index < sums.Length; index += layout.Stride)
        {
            if (sums[index] != 0)
            {
                return true;
            }
        }

        return false;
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

        ReadOnlySpan<double> sums = shelf.Read(blocks[block]);
        for (int timeIndex = 0; timeIndex < curve.Length; timeIndex++)
        {
            int index = layout.Index(timeIndex, quantity);
            double influence = sums.IsEmpty ? 0 : Influence(block, index, sums[index]);
            curve[timeIndex] += factor * (means[index] + scale * influence);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Influence(int block, int index, double sum) => (sum - counts[block] * means[index]) * perTrajectory;
}
