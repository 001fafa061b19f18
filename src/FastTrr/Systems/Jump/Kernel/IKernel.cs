using FastTrr.Simd;
using FastTrr.Systems.Jump.Tables;

namespace FastTrr.Systems.Jump.Kernel;

/// <summary>Told of a block's samples in order. Those with an event then start in the lanes in that order.</summary>
internal delegate void SampleDrawn(int state, bool hasEvent);

/// <summary>A <see cref="JumpKernel{V, TSlots}"/> of any width. One thread owns it.</summary>
internal unsafe interface IKernel
{
    MomentTally Tally { get; }

    Lanes* Shared { get; }

    SetupLanes* Setups { get; }

    /// <summary>The lanes that this block uses, counted from the first.</summary>
    int ActiveLanes { get; }

    /// <summary>A slot's address over its index.</summary>
    int AddressStride { get; }

    /// <summary>Each channel's sum over the block's starting states.</summary>
    ReadOnlySpan<double> InitialSums { get; }

    static IKernel Create<V>(JumpTables tables, int setups)
        where V : unmanaged, ISimd<V>
    {
        bool slotsFitInRegisters = tables.Edges.Length <= V.TableSize;
        return slotsFitInRegisters
            ? new JumpKernel<V, RegisterSlots<V>>(tables, setups)
            : new JumpKernel<V, MemorySlots<V>>(tables, setups);
    }

    /// <summary>Starts a block, for the setups from <see cref="RandomStreams.Group"/> on.</summary>
    void Begin(RandomStreams streams, long samples, SampleDrawn? onDrawn);

    /// <summary>Takes every lane to its next event. False once the block is over.</summary>
    bool Round(CancellationToken cancellation);
}
