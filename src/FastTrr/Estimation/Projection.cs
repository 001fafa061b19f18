using System.Numerics;

namespace FastTrr.Estimation;

/// <summary>
/// A weighted sum over the times of a curve, such as one of its harmonics. The errors at different times are
/// correlated, so it is formed in every block, before the accumulator.
/// </summary>
/// <param name="firstTime">The index of the time that has the first weight.</param>
/// <param name="weights">For that time and those that follow it.</param>
internal sealed class Projection(int firstTime, Complex[] weights)
{
    /// <summary>The indices of the times that have weights.</summary>
    public Range Times => firstTime..(firstTime + weights.Length);

    public Complex Of(ReadOnlySpan<double> curve)
    {
        Complex sum = Complex.Zero;
        for (int i = 0; i < weights.Length; i++)
        {
            sum += weights[i] * curve[firstTime + i];
        }

        return sum;
    }
}
