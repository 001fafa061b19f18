using System.Runtime.CompilerServices;

namespace FastTrr.Recorded;

/// <summary>Some of a setup's means at every time, and what each block makes of them.</summary>
internal sealed class SetupCurves
{
    private readonly SumLayout layout;
    private readonly SetupAverages setup;

    /// <summary>By quantity. With very many times, the means of all quantities would outweigh the result.</summary>
    private readonly Dictionary<int, double[]> means;

    public SetupCurves(SumLayout layout, SetupAverages setup, IEnumerable<int> quantities, int times)
    {
        this.layout = layout;
        this.setup = setup;
        means = quantities.ToDictionary(quantity => quantity, _ => new double[times]);
        foreach (int block in setup.Filled)
        {
            foreach (var (quantity, curve) in means)
            {
                AddSumsTo(curve, quantity, block);
            }
        }

        foreach (double[] curve in means.Values)
        {
            Divide(curve, setup.Trajectories);
        }
    }

    /// <summary>Whether a block's sum of a quantity differs from zero at any time.</summary>
    public bool HasAny(int block, int quantity)
    {
        ReadOnlySpan<double> sums = setup.SumsOf(block);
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

        ReadOnlySpan<double> sums = setup.SumsOf(block);
        double[] meanAt = means[quantity];
        for (int timeIndex = 0; timeIndex < curve.Length; timeIndex++)
        {
            double mean = meanAt[timeIndex];
            double influence = sums.IsEmpty ? 0 : setup.Influence(block, sums[layout.Index(timeIndex, quantity)], mean);
            curve[timeIndex] += factor * (mean + scale * influence);
        }
    }

    private static void Divide(Span<double> curve, double divisor)
    {
        foreach (ref double value in curve)
        {
            value /= divisor;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddSumsTo(Span<double> curve, int quantity, int block)
    {
        ReadOnlySpan<double> sums = setup.SumsOf(block);
        for (int timeIndex = 0; timeIndex < curve.Length; timeIndex++)
        {
            curve[timeIndex] += sums[layout.Index(timeIndex, quantity)];
        }
    }
}
