using System.Runtime.CompilerServices;

namespace FastTrr.Recorded;

/// <summary>Some of a setup's means over a run of times, and what one block after another makes of them.</summary>
internal sealed class SetupCurves
{
    private readonly SetupAverages setup;
    private readonly int firstTime;
    private readonly int stride;

    /// <summary>By quantity.</summary>
    private readonly Dictionary<int, double[]> means;

    /// <summary>Those of the current block: all the quantities of one time after another.</summary>
    private readonly double[] sums;

    private int block;
    private bool isFilled;

    public SetupCurves(SumLayout layout, SetupAverages setup, IEnumerable<int> quantities, Range times)
    {
        this.setup = setup;
        firstTime = times.Start.Value;
        stride = layout.Stride;
        int count = times.End.Value - firstTime;
        sums = new double[count * stride];
        means = quantities.ToDictionary(quantity => quantity, _ => new double[count]);
        foreach (int filled in setup.Filled)
        {
            MoveTo(filled);
            foreach (var (quantity, curve) in means)
            {
                AddSumsTo(curve, quantity);
            }
        }

        foreach (double[] curve in means.Values)
        {
            Divide(curve, setup.Trajectories);
        }
    }

    /// <summary>Makes a block the current one.</summary>
    public void MoveTo(int next)
    {
        block = next;
        isFilled = setup.TryCopySums(block, firstTime, sums);
    }

    /// <summary>Whether the block's sum of a quantity differs from zero at any of the times.</summary>
    public bool HasAny(int quantity)
    {
        if (!isFilled)
        {
            return false;
        }

        for (int index = quantity; index < sums.Length; index += stride)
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
    /// each moved by <paramref name="scale"/> times the block's influence.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddTo(Span<double> curve, double factor, int quantity, double scale)
    {
        if (factor == 0)
        {
            return;
        }

        double[] meanAt = means[quantity];
        for (int time = 0; time < curve.Length; time++)
        {
            double mean = meanAt[time];
            double influence = isFilled ? setup.Influence(block, sums[time * stride + quantity], mean) : 0;
            curve[time] += factor * (mean + scale * influence);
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
    private void AddSumsTo(Span<double> curve, int quantity)
    {
        for (int time = 0; time < curve.Length; time++)
        {
            curve[time] += sums[time * stride + quantity];
        }
    }
}
