using System.Runtime.CompilerServices;
using static FastTrr.Simd.Jit;

namespace FastTrr.Systems.Jump.Kernel;

/// <summary>A kernel's lanes after a round, as one of the setups sees them.</summary>
internal readonly unsafe struct LaneView
{
    public required Lanes* Shared { get; init; }

    public required SetupLanes* Own { get; init; }

    public required int Active { get; init; }

    /// <summary>The lanes of both kernels are numbered as places, one kernel after the other.</summary>
    public required int FirstPlace { get; init; }

    /// <summary>A slot's index over its address, times 2³² and rounded up, which saves a division.</summary>
    public required ulong SlotsPerAddress { get; init; }

    /// <summary>A blank has no event, and so an infinite level.</summary>
    [MethodImpl(Inline)]
    public bool HasSample(int lane) => float.IsFinite(Shared->Level[lane]);

    /// <summary>The slot that was proposed.</summary>
    [MethodImpl(Inline)]
    public uint SlotOf(int lane) => (uint)((Own->Proposed[lane] * SlotsPerAddress) >> 32);
}
