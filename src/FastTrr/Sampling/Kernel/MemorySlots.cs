using System.Runtime.CompilerServices;
using FastTrr.Sampling.Tables;
using FastTrr.Simd;
using static FastTrr.Simd.Jit;

namespace FastTrr.Sampling.Kernel;

/// <summary>Many slots: each lane loads its slot's record, and a transposition turns the records into fields.</summary>
internal readonly unsafe struct MemorySlots<V>(float* records, int stride) : ISlots<V, MemorySlots<V>>
    where V : unmanaged, ISimd<V>
{
    public int Stride => stride;

    public static MemorySlots<V> Of(JumpTables tables) => new(tables.Records.Pointer, tables.RecordLength);

    [MethodImpl(Inline)]
    public V Address(V slot) => V.IntMultiply(slot, V.OfInt(stride));

    [MethodImpl(Inline)]
    public void Choose(V column, int* picks, uint* addresses)
    {
        V first = Address(column);
        first.Store(addresses);
        Wide.Gather(records, addresses, out V threshold, out _, out _, out _);
        V.IntAdd(first, V.IntGreater(V.Load(picks), threshold) & V.OfInt(stride)).Store(addresses);
    }

    [MethodImpl(Inline)]
    public void ReadEdge(uint* addresses, out V logShare, out V tilt, out V entropy) =>
        Wide.Gather(records, addresses, out _, out logShare, out tilt, out entropy);

    [MethodImpl(Inline)]
    public void ReadTarget(uint* addresses, out V state, out V rate, out V observed) =>
        Wide.Gather(records + Field.Target, addresses, out state, out rate, out observed, out _);

    [MethodImpl(Inline)]
    public V ReadObserved(uint* addresses, int channel)
    {
        Wide.Gather(records + Field.Observed + channel, addresses, out V observed, out _, out _, out _);
        return observed;
    }
}
