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
    private readonly Row thresholds = new(rows, Field.Threshold);
    private readonly Row logShares = new(rows, Field.LogShare);
    private readonly Row tilts = new(rows, Field.Tilt);
    private readonly Row entropies = new(rows, Field.Entropy);
    private readonly Row targets = new(rows, Field.Target);
    private readonly Row targetRates = new(rows, Field.TargetRate);
    private readonly Row firstChannel = new(rows, Field.Observed);

    public int Stride => 1;

    [MethodImpl(Inline)]
    public static RegisterSlots<V> Of(JumpTables tables) => new(tables.Rows.Pointer);

    [MethodImpl(Inline)]
    public V Address(V slot) => slot;

    [MethodImpl(Inline)]
    public V ReadThreshold(V slot) => thresholds.At(slot);

    [MethodImpl(Inline)]
    public void ReadJump(uint* addresses, out V logShare, out V tilt, out V target, out V targetRate)
    {
        V slot = V.Load(addresses);
        logShare = logShares.At(slot);
        tilt = tilts.At(slot);
        target = targets.At(slot);
        targetRate = targetRates.At(slot);
    }

    [MethodImpl(Inline)]
    public void ReadEffect(uint* addresses, out V entropy, out V observed)
    {
        V slot = V.Load(addresses);
        entropy = entropies.At(slot);
        observed = firstChannel.At(slot);
    }

    [MethodImpl(Inline)]
    public V ReadObserved(uint* addresses, int channel) =>
        new Row(rows, Field.Observed + channel).At(V.Load(addresses));

    /// <summary>One field of all the slots.</summary>
    [method: MethodImpl(Inline)]
    private readonly struct Row(float* rows, int field)
    {
        private readonly V low = V.Load(rows + field * JumpTables.RowLength);
        private readonly V high = V.Load(rows + field * JumpTables.RowLength + V.Count);

        [MethodImpl(Inline)]
        public V At(V slot) => V.Lookup(low, high, slot);
    }
}
