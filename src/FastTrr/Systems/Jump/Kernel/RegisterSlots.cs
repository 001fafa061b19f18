using System.Runtime.CompilerServices;
using FastTrr.Simd;
using FastTrr.Systems.Jump.Tables;
using static FastTrr.Simd.Jit;

namespace FastTrr.Systems.Jump.Kernel;

/// <summary>Few slots: each field of all of them fits in a register or two, and a permute reads it.</summary>
[method: MethodImpl(Inline)]
internal readonly unsafe struct RegisterSlots<V>(float* rows) : ISlots<V, RegisterSlots<V>>
    where V : unmanaged, ISimd<V>
{
    private readonly Row thresholds = new(rows, Field.Threshold), logShares = new(rows, Field.LogShare), tilts = new(rows, Field.Tilt);
    private readonly Row entropies = new(rows, Field.Entropy), targets = new(rows, Field.Target), rates = new(rows, Field.Rate), values = new(rows, Field.Observed);

    public int Stride => 1;

    [MethodImpl(Inline)]
    public static RegisterSlots<V> Of(JumpTables tables) => new(tables.Rows.Pointer);

    [MethodImpl(Inline)]
    public V Address(V slot) => slot;

    [MethodImpl(Inline)]
    public V ReadThreshold(V slot) => thresholds.At(slot);

    [MethodImpl(Inline)]
    public void ReadJump(uint* addresses, out V logShare, out V tilt, out V target, out V rate)
    {
        V slot = V.Load(addresses);
        logShare = logShares.At(slot);
        tilt = tilts.At(slot);
        target = targets.At(slot);
        rate = rates.At(slot);
    }

    [MethodImpl(Inline)]
    public void ReadEffect(uint* addresses, out V entropy, out V observed)
    {
        V slot = V.Load(addresses);
        entropy = entropies.At(slot);
        observed = values.At(slot);
    }

    [MethodImpl(Inline)]
    public V ReadObserved(uint* addresses, int channel) => new Row(rows, Field.Observed + channel).At(V.Load(addresses));

    [method: MethodImpl(Inline)]
    private readonly struct Row(float* rows, int field)
    {
        private readonly V low = V.Load(rows + field * JumpTables.RowLength), high = V.Load(rows + field * JumpTables.RowLength + V.Count);

        [MethodImpl(Inline)]
        public V At(V slot) => V.Lookup(low, high, slot);
    }
}
