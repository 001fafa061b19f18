using System.Runtime.CompilerServices;

namespace FastTrr.Simd;

/// <summary>SplitMix64, which turns a few related numbers into unrelated seeds.</summary>
internal static class SplitMix
{
    /// <summary>2⁶⁴ divided by the golden ratio, whose multiples spread evenly.</summary>
    private const ulong GoldenRatio = 0x9e3779b97f4a7c15;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong Hash(ulong start, params ReadOnlySpan<ulong> parts)
    {
        ulong hash = Mix(start + GoldenRatio);
        foreach (ulong part in parts)
        {
            hash = Mix(hash + (part + 1) * GoldenRatio);
        }

        return hash;
    }

    /// <summary>The generator's output function, with its standard shifts and multipliers.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong Mix(ulong z)
    {
        z = (z ^ (z >> 30)) * 0xbf58476d1ce4e5b9;
        z = (z ^ (z >> 27)) * 0x94d049bb133111eb;
        return z ^ (z >> 31);
    }
}
