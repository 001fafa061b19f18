using System.Runtime.CompilerServices;
using FastTrr.Simd;
using FastTrr.Systems.Jump.Tables;
using static FastTrr.Simd.Jit;

namespace FastTrr.Systems.Jump.Kernel;

/// <summary>Many slots: each lane loads its slot's record, and a transposition turns records into fields.</summary>
internal readonly unsafe struct MemorySlots<V>(float* records, int stride) : ISlots<V, MemorySlots<V>>
    where V : unmanaged, ISimd<V>
{
    public int Stride => stride;

    public static MemorySlots<V> Of(JumpTables tables) => new(tables.Records.Pointer, tables.RecordLength);

    [MethodImpl(Inline)]
    public V Address(V slot) => V.IntMultiply(slot, V.OfInt(stride));

    [MethodImpl(Inline)]
    public V ReadThreshold(V slot) => V.Gather(records + Field.Threshold, Address(slot));

    [MethodImpl(Inline)]
    public void ReadJump(uint* addresses, out V logShare, out V tilt, out V target, out V targetRate) =>
        Wide.Gather(records + Field.JumpQuad, addresses, out logShare, out tilt, out target, out targetRate);

    [MethodImpl(Inline)]
    public void ReadEffect(uint* addresses, out V entropy, out V observed) =>
        Wide.Gather(records + Field.EffectQuad, addresses, out _, out entropy, out observed, out _);

    [MethodImpl(Inline)]
    public V ReadObserved(uint* addresses, int channel) =>
        V.Gather(records + Field.Observed + channel, V.Load(addresses));
}
