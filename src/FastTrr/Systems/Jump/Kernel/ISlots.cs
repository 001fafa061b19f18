using FastTrr.Simd;
using FastTrr.Systems.Jump.Tables;

namespace FastTrr.Systems.Jump.Kernel;

/// <summary>
/// How a vector of lanes reads the slots' fields. The two ways give the same values, and only the
/// number of slots decides between them. An address is a slot's index times <see cref="Stride"/>.
/// </summary>
internal unsafe interface ISlots<V, TSelf>
    where V : unmanaged, ISimd<V>
    where TSelf : struct, ISlots<V, TSelf>
{
    int Stride { get; }

    static abstract TSelf Of(JumpTables tables);

    /// <summary>The address of the slot with this index.</summary>
    V Address(V slot);

    /// <summary>The largest pick that takes this slot, which is the first of its column, given by index.</summary>
    V ReadThreshold(V slot);

    /// <summary>The fields that decide a jump, and where it leads.</summary>
    void ReadJump(uint* addresses, out V logShare, out V tilt, out V target, out V targetRate);

    /// <summary>What the jump does to S′ and to the first channel.</summary>
    void ReadEffect(uint* addresses, out V entropy, out V observed);

    /// <summary>The value of any channel in the state entered.</summary>
    V ReadObserved(uint* addresses, int channel);
}
