using System.Numerics;

namespace FastTrr.Estimation;

/// <summary>
/// A weighted sum over the times of a curve, such as one of its harmonics. The errors at different times are
/// correlated, so it is formed in every block, before the accumulator.
/// </summary>
/// <param name="firstTime">The index of the time that has the first weight.</param>
/// <param name="weights">For that time and those that follow it.</param>
internal sealed class Projection(int firstTime, ReadOnlyMemory<Complex> weights)
{
    /// <summary>The indices of the times that have weights.</summary>
    public Range Times => firstTime..(firstTime + weights.Length);

    /// <summary>The part of the sum that falls to some of the times, which are then counted from 0.</summary>
    public Projection During(Range times)
    {
        int first = Math.Max(firstTime, times.Start.Value);
        int end = Math.Min(Times.End.Value, times.End.Value);
        return first < end
            ? new Projection(first - times.Start.Value, weights[(first - firstTime)..(end - firstTime)])
            : new Projection(firstTime: 0, ReadOnlyMemory<Complex>.Empty);
    }

    public Complex Of(ReadOnlySpan<double> curve)
    {
        ReadOnlySpan<Complex> factors = weights.Span;
        Complex sum = Complex.Zero;
        for (int i = 0; i < factors.Length; i++)
        {
            sum += factors[i] * curve[firstTime + i];
        }

        return sum;
    }
}
