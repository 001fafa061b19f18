using System.Numerics;
using System.Runtime.CompilerServices;
using FastTrr.Simd;
using static FastTrr.Simd.Jit;

namespace FastTrr.Systems.Jump.Kernel;

/// <summary>
/// Lists the lanes of a mask, for work that is done lane by lane. A test of each lane would often be mispredicted.
/// A list lasts until the next is made.
/// </summary>
internal sealed unsafe class LaneList<V>
    where V : unmanaged, ISimd<V>
{
    private readonly Pinned<int> numbers = new(Lanes.Count);
    private readonly Pinned<int> listed = new(Lanes.Count);

    public LaneList() => Enumerable.Range(0, Lanes.Count).ToArray().CopyTo(numbers.Span);

    [MethodImpl(Inline)]
    public ReadOnlySpan<int> Where(int* mask, int active) => List(mask, active, flip: 0);

    [MethodImpl(Inline)]
    public ReadOnlySpan<int> Unless(int* mask, int active) => List(mask, active, flip: Mask.Everywhere);

    [MethodImpl(HotLoop)]
    private ReadOnlySpan<int> List(int* mask, int active, int flip)
    {
        int* all = numbers.Pointer;
        int* end = listed.Pointer;
        for (nint lane = 0; lane < active; lane += V.Count)
        {
            V isWanted = V.Load(mask + lane) ^ V.OfInt(flip);
            V.Compress(isWanted, V.Load(all + lane), end);
            end += BitOperations.PopCount(V.Bits(isWanted));
        }

        return new ReadOnlySpan<int>(listed.Pointer, (int)(end - listed.Pointer));
    }
}
