using System.Runtime.CompilerServices;
using static FastTrr.Simd.Jit;

namespace FastTrr.Simd;

/// <summary>
/// Lane indices, a byte each, with which a permute expands or compresses by a mask of up to eight lanes.
/// A set lane's rank is the number of set lanes before it. Expanding moves a value from the rank to the lane,
/// and compressing moves it back.
/// </summary>
internal static class Shuffles
{
    private const int Lanes = 8;
    private const int BitsPerIndex = 8;

    private static readonly ulong[] Expanding = Tabulate((lane, rank) => Move(from: rank, to: lane));
    private static readonly ulong[] Compressing = Tabulate((lane, rank) => Move(from: lane, to: rank));

    [MethodImpl(Inline)]
    public static ulong Expand(uint mask) => Expanding[mask];

    [MethodImpl(Inline)]
    public static ulong Compress(uint mask) => Compressing[mask];

    /// <summary>A permute reads, in each lane's byte, the lane from which to fetch its value.</summary>
    private static ulong Move(int from, int to) => (ulong)from << (BitsPerIndex * to);

    private static ulong[] Tabulate(Func<int, int, ulong> move)
    {
        ulong[] table = new ulong[1 << Lanes];
        for (int mask = 0; mask < table.Length; mask++)
        {
            int rank = 0;
            for (int lane = 0; lane < Lanes; lane++)
            {
                bool isSet = (mask & (1 << lane)) != 0;
                if (isSet)
                {
                    table[mask] |= move(lane, rank);
                    rank++;
                }
            }
        }

        return table;
    }
}
