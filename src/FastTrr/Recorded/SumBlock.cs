using System.Runtime.CompilerServices;

namespace FastTrr.Recorded;

/// <summary>The sums of one setup in one block. They are held in memory, or lie on a <see cref="Shelf"/>.</summary>
internal sealed class SumBlock
{
    /// <summary>Empty while they are on the shelf.</summary>
    public double[] Held { get; set; } = [];

    /// <summary>How many sums there are. Zero if the block has no trajectory of this setup.</summary>
    public int Length { get; set; }

    /// <summary>The part of the shelf that is kept for this block, in numbers.</summary>
    public (long Start, int Length) Place { get; set; }

    public bool IsShelved
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => Held.Length < Length;
    }
}
