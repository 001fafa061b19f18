using System.Numerics;
using System.Runtime.CompilerServices;

namespace FastTrr.Statistics;

/// <summary>
/// Running means and standard errors of many quantities, from block averages weighted by block size.
/// Each thread fills its own, and they are merged afterwards (Chan, Golub and LeVeque), so none needs a lock.
/// </summary>
internal sealed class Welford(double[] means, double[] squares, Tails tails, long blocks, long samples)
{
    /// <param name="length">The number of quantities.</param>
    /// <param name="withTails">Those whose kurtosis is wanted, in rising order.</param>
    public Welford(int length, int[]? withTails = null)
        : this(new double[length], new double[length], Tails.Empty(withTails ?? []), blocks: 0, samples: 0)
    {
    }

    public double[] Means { get; } = means;

    /// <summary>The sum over blocks of size × (block average − mean)².</summary>
    public double[] Squares { get; } = squares;

    public Tails Tails { get; } = tails;

    public long Blocks { get; private set; } = blocks;

    public long Samples { get; private set; } = samples;

    /// <summary>An overflow in any block leaves NaN in the squares.</summary>
    public bool IsFinite => double.IsFinite(Doubles.Sum(Squares));

    /// <summary>
    /// NaN with fewer than two blocks. A block of n samples has variance σ²/n,
    /// so <see cref="Squares"/> estimates (blocks − 1)σ².
    /// </summary>
    public double StandardError(int index)
    {
        if (Blocks < 2)
        {
            return double.NaN;
        }

        double sampleVariance = Squares[index] / (Blocks - 1);
        return Math.Sqrt(sampleVariance / Samples);
    }

    public double[] StandardErrors(Range range)
    {
        int first = range.Start.Value;
        int count = range.End.Value - first;
        return [.. Enumerable.Range(first, count).Select(StandardError)];
    }

    /// <summary>Means and errors that take no memory of their own. The accumulator may not change again.</summary>
    public (IReadOnlyList<double> Means, IReadOnlyList<double> StandardErrors) View(Range range)
    {
        // Whoever keeps the view need not keep the tails.
        var plain = new Welford(Means, Squares, Tails.Empty([]), Blocks, Samples);
        var (first, count) = range.GetOffsetAndLength(Means.Length);
        return (
            new ComputedList(count, i => plain.Means[first + i]),
            new ComputedList(count, i => plain.StandardError(first + i)));
    }

    /// <summary>
    /// That of the mean, which is the blocks' divided by their number. Zero if the blocks are all alike,
    /// or their fourth powers are beyond the range of a double.
    /// </summary>
    public double ExcessKurtosis(int index)
    {
        double fourths = Tails.Fourths[Array.BinarySearch(Tails.Indices, index)];
        double kurtosis = fourths / Squares[index] * Samples / Squares[index];
        return double.IsFinite(kurtosis) ? (kurtosis - Tails.GaussianKurtosis) / Blocks : 0;
    }

    /// <summary>Adds one block of <paramref name="size"/> samples.</summary>
    public void Add(ReadOnlySpan<double> averages, long size)
    {
        Tails.Pool(this, averages, size, within: null);
        Pool(averages, blocks: 1, size);
    }

    /// <summary>Adds blocks of about the same size as those so far. <see cref="WeightedMean"/> pools others.</summary>
    public void Merge(Welford other)
    {
        if (other.Blocks > 0)
        {
            Tails.Pool(this, other.Means, other.Samples, within: other);
            Pool(other.Means, other.Blocks, other.Samples);
            Doubles.AddScaled(Squares, 1, other.Squares);
        }
    }

    /// <summary>Takes over a run of quantities from another accumulator of the same blocks.</summary>
    /// <param name="first">Where the run is to start in this one.</param>
    /// <param name="source">The other accumulator, which has tails for the same quantities.</param>
    /// <param name="range">Where the run lies in that.</param>
    public void Adopt(int first, Welford source, Range range)
    {
        source.Means.AsSpan(range).CopyTo(Means.AsSpan(first));
        source.Squares.AsSpan(range).CopyTo(Squares.AsSpan(first));
        Tails.Adopt(first, source.Tails, range);
        Blocks = source.Blocks;
        Samples = source.Samples;
    }

    public Welford Copy() => new([.. Means], [.. Squares], Tails.Copy(), Blocks, Samples);

    public void Clear()
    {
        Array.Clear(Means);
        Array.Clear(Squares);
        Tails.Clear();
        Blocks = 0;
        Samples = 0;
    }

    /// <summary>
    /// Pools n samples so far with m new ones whose average differs by δ. The mean moves by δ·m/(n + m),
    /// and the squares gain δ²·n·m/(n + m). The spread within the new ones is for the caller to add.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Pool(ReadOnlySpan<double> averages, long blocks, long size)
    {
        double share = (double)size / (Samples + size);
        double weight = Samples * share;
        Span<double> mean = Means;
        Span<double> square = Squares;
        int i = 0;
        for (; i <= mean.Length - Vector<double>.Count; i += Vector<double>.Count)
        {
            Vector<double> oldMean = new(mean[i..]);
            Vector<double> delta = new Vector<double>(averages[i..]) - oldMean;
            Vector<double> newMean = oldMean + delta * share;
            newMean.CopyTo(mean[i..]);
            Vector<double> newSquare = new Vector<double>(square[i..]) + delta * delta * weight;
            newSquare.CopyTo(square[i..]);
        }

        for (; i < mean.Length; i++)
        {
            double delta = averages[i] - mean[i];
            mean[i] += delta * share;
            square[i] += delta * delta * weight;
        }

        Blocks += blocks;
        Samples += size;
    }
}
