using System.Runtime.Intrinsics.X86;

namespace FastTrr.Simd;

/// <summary>The vector widths, in bits, that this processor runs.</summary>
internal static class VectorWidth
{
    public static int Widest => Avx512F.IsSupported ? 512 : Avx2.IsSupported ? 256 : 128;

    public static IEnumerable<int> Available => ((int[])[128, 256, 512]).Where(width => width <= Widest);

    public static int Choose(int? wanted) => wanted is null || Available.Contains(wanted.Value)
        ? wanted ?? Widest
        : throw InputException.Because($"a vector width of {wanted} bits is not available; this processor has {string.Join(", ", Available)}");
}
