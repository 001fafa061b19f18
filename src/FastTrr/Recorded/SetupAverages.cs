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

    /// <summary>The trajectories in each block.</summary>
    private readonly double[] counts;

    /// <summary>What one trajectory's deviation adds to the error of a mean.</summary>
    private readonly double perTrajectory;

    public SetupAverages(SumLayout layout, RecordedSums.Setup setup, Shelf shelf)
    {
        Epsilon = setup.Epsilon;
        blocks = setup.Blocks;
        this.layout = layout;
        this.shelf = shelf;
        Filled = [.. Enumerable.Range(0, blocks.Length).Where(block => blocks[block].Length > 0)];
        counts = Sums(timeIndex: 0, layout.Moment(layout.ConstantChannel, power: 0));
        Trajectories = (long)counts.Sum();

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

    public double Mean(int timeIndex, int quantity) => Measure(timeIndex, quantity).Value;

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

            measured = MeasureAnew(timeIndex, quantity);
            remembered[index] = measured;
        }

        return measured;
    }

    /// <summary>The standard deviation among the trajectories, as far as the blocks show it.</summary>
    public double Spread(int timeIndex, int quantity) => Measure(timeIndex, quantity).Error * Math.Sqrt(Trajectories);

    /// <summary>
    /// What a block contributes to the error of a mean. Summed over the setups that an estimate combines,
    /// and then squared and summed over the blocks, these give its variance, for any sizes and any pairing
    /// of the setups.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Influence(int block, double sum, double mean) => (sum - counts[block] * mean) * perTrajectory;

    /// <summary>Copies as many of a block's sums as fit, from a time on. False if the block is not filled.</summary>
    public bool TryCopySums(int block, int firstTime, Span<double> sums)
    {
        if (blocks[block].Length == 0)
        {
            return false;
        }

        shelf.Copy(blocks[block], layout.Index(firstTime, quantity: 0), sums);
        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Measured MeasureAnew(int timeIndex, int quantity)
    {
        double[] byBlock = Sums(timeIndex, quantity);
        double mean = byBlock.Sum() / Trajectories;

        // Each block's sum gives way to its influence.
        foreach (int block in Filled)
        {
            byBlock[block] = Influence(block, byBlock[block], mean);
        }

        return new Measured(mean, byBlock);
    }

    /// <summary>One sum from each block, up to the last that is filled.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double[] Sums(int timeIndex, int quantity)
    {
        int index = layout.Index(timeIndex, quantity);
        double[] sums = new double[Filled[^1] + 1];
        foreach (int block in Filled)
        {
            sums[block] = shelf.Read(blocks[block], index);
        }

        return sums;
    }
}
