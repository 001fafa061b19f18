using System.Runtime.CompilerServices;

namespace FastTrr.Statistics;

/// <summary>
/// The third and fourth central sums of some of an accumulator's quantities. They tell whether a few blocks carry
/// an error bar, which the second cannot.
/// </summary>
/// <param name="Indices">Where those quantities lie in the accumulator, in rising order.</param>
/// <param name="Cubes">For each, the sum over blocks of size × (block average − mean)³.</param>
/// <param name="Fourths">The same with the fourth power.</param>
internal sealed record Tails(int[] Indices, double[] Cubes, double[] Fourths)
{
    /// <summary>The fourth moment of a Gaussian, in units of its variance squared.</summary>
    public const double GaussianKurtosis = 3;

    public static Tails Empty(int[] indices) => new(indices, new double[indices.Length], new double[indices.Length]);

    /// <summary>What is assumed of blocks whose higher sums were not kept.</summary>
    public static Tails Gaussian(int[] indices, double[] squares, long samples)
    {
        double Fourth(int index) => GaussianKurtosis * squares[index] * squares[index] / Math.Max(1, samples);

        return new Tails(indices, new double[indices.Length], Array.ConvertAll(indices, Fourth));
    }

    public Tails Copy() => new(Indices, [.. Cubes], [.. Fourths]);

    /// <inheritdoc cref="Welford.Adopt"/>
    public void Adopt(int first, Tails source, Range range)
    {
        var kept = source.CountBefore(range.Start.Value)..source.CountBefore(range.End.Value);
        source.Cubes.AsSpan(kept).CopyTo(Cubes.AsSpan(CountBefore(first)));
        source.Fourths.AsSpan(kept).CopyTo(Fourths.AsSpan(CountBefore(first)));
    }

    public void Clear()
    {
        Array.Clear(Cubes);
        Array.Clear(Fourths);
    }

    /// <summary>
    /// Moves the sums to the mean that an accumulator is about to have, and adds those of the samples that join it.
    /// </summary>
    /// <param name="own">The accumulator of these sums, before its means and squares change.</param>
    /// <param name="averages">The averages of the new samples.</param>
    /// <param name="size">Their number.</param>
    /// <param name="within">Their own accumulator, unless they are a single block.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Pool(Welford own, ReadOnlySpan<double> averages, long size, Welford? within)
    {
        double share = (double)size / (own.Samples + size);
        for (int k = 0; k < Indices.Length; k++)
        {
            int index = Indices[k];
            double delta = averages[index] - own.Means[index];
            var earlier = new Sums(own.Samples, own.Squares[index], Cubes[k], Fourths[k]);
            var later = within is null
                ? new Sums(size, Squares: 0, Cubes: 0, Fourths: 0)
                : new Sums(size, within.Squares[index], within.Tails.Cubes[k], within.Tails.Fourths[k]);
            double earlierOffset = -delta * share;
            double laterOffset = delta * (1 - share);
            Cubes[k] = earlier.CubesWith(earlierOffset) + later.CubesWith(laterOffset);
            Fourths[k] = earlier.FourthsWith(earlierOffset) + later.FourthsWith(laterOffset);
        }
    }

    /// <summary>How many of the quantities with tails lie before an index of the accumulator.</summary>
    private int CountBefore(int index)
    {
        int found = Array.BinarySearch(Indices, index);
        return found < 0 ? ~found : found;
    }

    /// <summary>Central sums, and what the binomial theorem makes of them when each deviation gains d.</summary>
    private readonly record struct Sums(double Size, double Squares, double Cubes, double Fourths)
    {
        public double CubesWith(double d) => Cubes + d * (3 * Squares + d * d * Size);

        public double FourthsWith(double d) => Fourths + d * (4 * Cubes + d * (6 * Squares + d * d * Size));
    }
}
