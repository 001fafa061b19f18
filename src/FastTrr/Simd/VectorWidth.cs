using System.Runtime.Intrinsics.X86;

namespace FastTrr.Simd;

/// <summary>The vector widths, in bits, that this processor runs.</summary>
internal static class VectorWidth
{
    private static readonly int[] All = [128, 256, 512];

    public static int Widest
    {
        get
        {
            if (Avx512F.IsSupported)
            {
                return 512;
            }

            return Avx2.IsSupported ? 256 : 128;
        }
    }

    public static IEnumerable<int> Available => All.Where(width => width <= Widest);

    /// <summary>The width that was asked for, or else the widest.</summary>
    public static int Choose(int? wanted)
    {
        int width = wanted ?? Widest;
        if (!Available.Contains(width))
        {
            throw InputException.Because(
                $"a vector width of {width} bits is not available; this processor has {string.Join(", ", Available)}");
        }

        return width;
    }
}
