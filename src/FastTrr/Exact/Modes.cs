using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace FastTrr.Exact;

/// <summary>
/// Four complex numbers: one for each conjugate pair of eigenvalues of the collocation matrix, or for each of four
/// frequencies.
/// </summary>
internal readonly record struct Modes(Vector256<double> Real, Vector256<double> Imaginary)
{
    public const int Count = 4;

    public Modes Conjugate => new(Real, -Imaginary);

    public Vector256<double> SquaredSize => Real * Real + Imaginary * Imaginary;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Modes operator -(in Modes a, in Modes b) => new(a.Real - b.Real, a.Imaginary - b.Imaginary);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Modes operator +(in Modes a, in Modes b) => new(a.Real + b.Real, a.Imaginary + b.Imaginary);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Modes operator *(in Modes a, in Modes b) =>
        new(a.Real * b.Real - a.Imaginary * b.Imaginary, a.Real * b.Imaginary + a.Imaginary * b.Real);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Modes operator *(in Modes a, double b) => new(a.Real * b, a.Imaginary * b);

    /// <summary>The same real number in all four.</summary>
    public static Modes Of(double value) => new(Vector256.Create(value), Vector256<double>.Zero);

    public Modes Reciprocal()
    {
        // Scaling first keeps the squares in range whatever the unit of time.
        var size = Vector256.Abs(Real) + Vector256.Abs(Imaginary);
        var x = Real / size;
        var y = Imaginary / size;
        var divisor = (x * x + y * y) * size;
        return new(x / divisor, -y / divisor);
    }
}
