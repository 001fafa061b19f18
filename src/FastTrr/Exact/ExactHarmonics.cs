using System.Numerics;

namespace FastTrr.Exact;

/// <summary>χₙ⁽ᵏ⁾ at one frequency, for every observable and order.</summary>
/// <param name="Parts">For each of these, the real and then the imaginary part of every k from 0.</param>
internal sealed record ExactHarmonics(ResponseCurves Parts)
{
    public Complex this[int observable, int order, int harmonic] =>
        new(Parts[observable, order][2 * harmonic], Parts[observable, order][2 * harmonic + 1]);

    /// <summary>The harmonics that an order has: n, n − 2 and so on, in rising order.</summary>
    public static IEnumerable<int> Of(int order) => Enumerable.Range(0, order + 1).Where(k => (order - k) % 2 == 0);
}
