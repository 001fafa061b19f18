using System.Numerics;
using System.Runtime.CompilerServices;
using static FastTrr.Simd.Jit;

namespace FastTrr.Simd;

/// <summary>Lane indices, a byte each, with which a permute expands or compresses by a mask of up to eight lanes.</summary>
internal static class Shuffles
{
    private static readonly ulong[] Expanding = Tabulate((lane, rank) => (ulong)rank << 8 * lane);
    private static readonly ulong[] Compressing = Tabulate((lane, rank) => (ulong)lane << 8 * rank);

    [MethodImpl(Inline)]
    public static ulong Expand(uint mask) => Expanding[mask];

    [MethodImpl(Inline)]
    public static ulong Compress(uint mask) => Compressing[mask];

    /// <summary>A set lane's rank is the number of set lanes before it.</summary>
    private static ulong[] Tabulate(Func<int, int, ulong> entry)
    {
        ulong[] table = new ulong[256];
        for (uint mask = 0; mask < table.Length; mask++)
        {
            for (uint left = mask; left != 0; left &= left - 1)
            {
                table[mask] |= entry(BitOperations.TrailingZeroCount(left), BitOperations.PopCount(mask - left));
            }
        }

        return table;
    }
}
