using System.Runtime.CompilerServices;
using FastTrr.Sampling.Tables;
using FastTrr.Simd;
using static FastTrr.Simd.Jit;

namespace FastTrr.Sampling.Kernel;

/// <summary>Few slots: each field of all of them fits in a register or two, and a permute reads it.</summary>
internal readonly unsafe struct RegisterSlots<V>(float* rows) : ISlots<V, RegisterSlots<V>>
    where V : unmanaged, ISimd<V>
{
    public int Stride => 1;

    public static RegisterSlots<V> Of(JumpTables tables) => new(tables.Rows.Pointer);

    [MethodImpl(Inline)]
    public V Address(V slot) => slot;

    [MethodImpl(Inline)]
    public void Choose(V column, int* picks, uint* addresses) =>
        V.IntSubtract(column, V.IntGreater(V.Load(picks), Read(Field.Threshold, column))).Store(addresses);

    [MethodImpl(Inline)]
    public void ReadEdge(uint* addresses, out V logShare, out V tilt, out V entropy)
    {
        V slot = V.Load(addresses);
        logShare = Read(Field.LogShare, slot);
        tilt = Read(Field.Tilt, slot);
        entropy = Read(Field.Entropy, slot);
    }

    [MethodImpl(Inline)]
    public void ReadTarget(uint* addresses, out V state, out V rate, out V observed)
    {
        V slot = V.Load(addresses);
        state = Read(Field.Target, slot);
        rate = Read(Field.Rate, slot);
        observed = Read(Field.Observed, slot);
    }

    [MethodImpl(Inline)]
    public V ReadObserved(uint* addresses, int channel) => Read(Field.Observed + channel, V.Load(addresses));

    [MethodImpl(Inline)]
    private V Read(int field, V slot) => V.Lookup(rows + field * JumpTables.RowLength, slot);
}
