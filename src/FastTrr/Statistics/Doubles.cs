using System.Numerics;
using System.Runtime.CompilerServices;

namespace FastTrr.Statistics;

/// <summary>Vectorised sums over spans. Nothing is fused, so every processor rounds them alike.</summary>
internal static class Doubles
{
    /// <summary>target += factor · source.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void AddScaled(Span<double> target, double factor, ReadOnlySpan<double> source)
    {
        int i = 0;
        for (; i <= target.Length - Vector<double>.Count; i += Vector<double>.Count)
        {
            Vector<double> sum = new Vector<double>(target[i..]) + factor * new Vector<double>(source[i..]);
            sum.CopyTo(target[i..]);
        }

        for (; i < target.Length; i++)
        {
            target[i] += factor * source[i];
        }
    }

    /// <summary>The order of the additions depends on the processor.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Sum(ReadOnlySpan<double> values)
    {
        Vector<double> sums = default;
        while (values.Length >= Vector<double>.Count)
        {
            sums += new Vector<double>(values);
            values = values[Vector<double>.Count..];
        }

        double sum = Vector.Sum(sums);
        foreach (double value in values)
        {
            sum += value;
        }

        return sum;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double SumOfSquares(ReadOnlySpan<double> values)
    {
        double sum = 0;
        foreach (double value in values)
        {
            sum += value * value;
        }

        return sum;
    }

    /// <summary>Adds floats to doubles and zeroes the floats. The length is a multiple of 16.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Drain(Span<float> source, Span<double> target)
    {
        for (int i = 0; i < source.Length; i += Vector<float>.Count)
        {
            Vector.Widen(new Vector<float>(source[i..]), out var low, out var high);
            Span<double> lowTarget = target[i..];
            Span<double> highTarget = lowTarget[Vector<double>.Count..];
            low += new Vector<double>(lowTarget);
            low.CopyTo(lowTarget);
            high += new Vector<double>(highTarget);
            high.CopyTo(highTarget);
        }

        source.Clear();
    }
}
