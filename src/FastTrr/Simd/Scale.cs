namespace FastTrr.Simd;

/// <summary>
/// Brings quantities near 1 before they enter 32-bit lanes, so that a study's own units never matter.
/// </summary>
internal static class Scale
{
    /// <summary>A smaller size is taken for zero, which needs no unit.</summary>
    private const double SmallestSize = 1e-200;

    /// <summary>A power of two near a size, so that scaling by it is exact.</summary>
    public static double UnitFor(double size) => size > SmallestSize ? Math.ScaleB(1, Math.ILogB(size)) : 1;
}
