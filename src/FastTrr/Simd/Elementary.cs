using System.Runtime.CompilerServices;
using static FastTrr.Simd.Jit;

namespace FastTrr.Simd;

/// <summary>
/// The functions of a model's formulas, to a few units in the last place of a float. Each reduces its argument
/// and sums a Taylor series. Unlike the base library's, they stay in 32 bits and treat every lane by itself,
/// so they are quick and give the same bits at every width.
/// </summary>
internal static class Elementary<V>
    where V : unmanaged, ISimd<V>
{
    /// <summary>Adding 1.5·2²³ rounds a float to a whole number, which then stands in its lowest bits.</summary>
    private const float Rounder = 12_582_912;

    private const int MantissaBits = 23;
    private const int SignBit = 31;

    /// <summary>A constant as a float and the rest, so that a multiple of it is taken away without loss.</summary>
    private const float Pi = (float)Math.PI;
    private const float RestOfPi = (float)(Math.PI - Pi);
    private const float LogOfTwo = 0.6931472f;
    private const float RestOfLogOfTwo = -1.9046542e-9f;

    /// <summary>Beyond these, exp is near the end of the range of floats, and counts as 0 or ∞.</summary>
    private const float SmallestExponent = -86;
    private const float LargestExponent = 88;

    [MethodImpl(HotLoop)]
    public static V Exp(V x)
    {
        // x = n·log 2 + r, so exp x = 2ⁿ·exp r.
        V rounded = V.Fma(x, V.Of(1 / LogOfTwo), V.Of(Rounder));
        V n = rounded - V.Of(Rounder);
        V r = V.Fma(n, V.Of(-RestOfLogOfTwo), V.Fma(n, V.Of(-LogOfTwo), x));
        V tail = Cubic(r, 1f / 24, 1f / 120, 1f / 720, 1f / 5040);
        V series = V.Fma(V.Fma(V.Fma(V.Fma(tail, r, V.Of(1f / 6)), r, V.Of(0.5f)), r, V.Of(1)), r, V.Of(1));
        V twoToN = V.IntAdd(rounded << MantissaBits, V.Of(1));
        V inRange = V.Unless(x < V.Of(SmallestExponent), series * twoToN);
        return V.Select(x > V.Of(LargestExponent), V.Of(float.PositiveInfinity), inRange);
    }

    [MethodImpl(HotLoop)]
    public static V Log(V x)
    {
        // The root is NaN for a negative x or NaN, and ∞ for ∞, just as the logarithm is.
        V isOrdinary = (x > V.Of(0)) & (x < V.Of(float.PositiveInfinity));
        V isZero = (x >= V.Of(0)) & (x <= V.Of(0));
        return V.Select(isOrdinary, Wide.Log(x), V.Select(isZero, V.Of(float.NegativeInfinity), V.Sqrt(x)));
    }

    [MethodImpl(HotLoop)]
    public static V Sin(V x)
    {
        // x = nπ + r, so sin x = (−1)ⁿ sin r.
        V rounded = V.Fma(x, V.Of(1 / Pi), V.Of(Rounder));
        return SinOfSmall(LessMultipleOfPi(x, rounded - V.Of(Rounder))) ^ (rounded << SignBit);
    }

    [MethodImpl(HotLoop)]
    public static V Cos(V x)
    {
        // x = (n − ½)π + r, so cos x = (−1)ⁿ sin r.
        V rounded = V.Fma(x, V.Of(1 / Pi), V.Of(0.5f)) + V.Of(Rounder);
        return SinOfSmall(LessMultipleOfPi(x, rounded - V.Of(Rounder) - V.Of(0.5f))) ^ (rounded << SignBit);
    }

    [MethodImpl(HotLoop)]
    public static V Tanh(V x)
    {
        // Below this the formula with exp would lose digits.
        const float Small = 0.25f;
        V square = x * x;
        V series = V.Fma(Cubic(square, -1f / 3, 2f / 15, -17f / 315, 62f / 2835), square * x, x);
        V byExp = V.Of(1) - V.Of(2) / (Exp(x + x) + V.Of(1));
        return V.Select(square < V.Of(Small * Small), series, byExp);
    }

    [MethodImpl(HotLoop)]
    public static V Atan(V x)
    {
        // Turn the angle back by 0, π/4 or π/2, to within π/8 of zero.
        const float TanOfEighth = 0.41421357f;
        V sign = x & V.OfInt(1 << SignBit);
        V size = x ^ sign;
        V isSteep = size > V.Of(1 / TanOfEighth);
        V isTurned = size > V.Of(TanOfEighth);
        V turn = V.Select(isSteep, V.Of(Pi / 2), isTurned & V.Of(Pi / 4));
        V r = V.Select(isSteep, V.Of(-1) / size, V.Select(isTurned, (size - V.Of(1)) / (size + V.Of(1)), size));

        V square = r * r;
        V head = Cubic(square, -1f / 3, 1f / 5, -1f / 7, 1f / 9);
        V tail = Cubic(square, -1f / 11, 1f / 13, -1f / 15, 1f / 17);
        V eighth = square * square * (square * square);
        return (turn + V.Fma(V.Fma(tail, eighth, head), square * r, r)) ^ sign;
    }

    /// <summary>The sine of an angle up to π/4 in size. The factors minimise the largest error, to 3e-9.</summary>
    [MethodImpl(Inline)]
    public static V SinOfOctant(V r)
    {
        V square = r * r;
        return V.Fma(Quadratic(square, -0.16666651f, 0.008331979f, -0.00019495636f), square * r, r);
    }

    /// <summary>Its cosine, likewise to 4e-8.</summary>
    [MethodImpl(Inline)]
    public static V CosOfOctant(V r)
    {
        V square = r * r;
        return V.Fma(Quadratic(square, -0.49999896f, 0.041656293f, -0.0013597823f), square, V.Of(1));
    }

    /// <summary>The sine of an angle up to π/2 in size.</summary>
    [MethodImpl(Inline)]
    private static V SinOfSmall(V r)
    {
        V square = r * r;
        V tail = Cubic(square, 1f / 120, -1f / 5040, 1f / 362_880, -1f / 39_916_800);
        return V.Fma(V.Fma(tail, square, V.Of(-1f / 6)), square * r, r);
    }

    [MethodImpl(Inline)]
    private static V LessMultipleOfPi(V x, V multiple) =>
        V.Fma(multiple, V.Of(-RestOfPi), V.Fma(multiple, V.Of(-Pi), x));

    /// <summary>a + bx + cx².</summary>
    [MethodImpl(Inline)]
    private static V Quadratic(V x, float a, float b, float c) => V.Fma(V.Fma(V.Of(c), x, V.Of(b)), x, V.Of(a));

    /// <summary>a + bx + cx² + dx³.</summary>
    [MethodImpl(Inline)]
    private static V Cubic(V x, float a, float b, float c, float d) =>
        V.Fma(V.Fma(V.Fma(V.Of(d), x, V.Of(c)), x, V.Of(b)), x, V.Of(a));
}
