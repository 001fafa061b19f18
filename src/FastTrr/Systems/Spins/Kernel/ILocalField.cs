using System.Runtime.CompilerServices;
using FastTrr.Simd;
using static FastTrr.Simd.Jit;
using static FastTrr.Systems.Spins.Kernel.Bundle;

namespace FastTrr.Systems.Spins.Kernel;

/// <summary>A site's field in a vector of lanes, in one setup after another.</summary>
internal unsafe interface ILocalField<V, TSelf>
    where V : unmanaged, ISimd<V>
    where TSelf : struct, ILocalField<V, TSelf>
{
    static abstract TSelf Of(Site* site, uint* words);

    V Next();
}

/// <summary>Links that are equally strong are counted in all setups at once.</summary>
[method: MethodImpl(Inline)]
internal unsafe struct CountedField<V>(V counts, V strength, V lowest) : ILocalField<V, CountedField<V>>
    where V : unmanaged, ISimd<V>
{
    [MethodImpl(Inline)]
    public static CountedField<V> Of(Site* site, uint* words)
    {
        V counts = default;
        SiteLink* end = site->First + site->Degree;
        for (SiteLink* link = site->First; link < end; link++)
        {
            counts = V.IntAdd(counts, link->Favour<V>(words));
        }

        return new(counts, V.Of(site->First->Strength), V.Of(site->LowestField));
    }

    [MethodImpl(Inline)]
    public V Next()
    {
        V count = V.ToFloat(counts & V.OfInt(SetupMask));
        counts >>>= BitsPerSetup;
        return V.Fma(count, strength, lowest);
    }
}

/// <summary>Any others are added up link by link.</summary>
[method: MethodImpl(Inline)]
internal unsafe struct SummedField<V>(Site* site, uint* words) : ILocalField<V, SummedField<V>>
    where V : unmanaged, ISimd<V>
{
    /// <summary>The next setup's bit.</summary>
    private V bit = V.OfInt(1);

    [MethodImpl(Inline)]
    public static SummedField<V> Of(Site* site, uint* words) => new(site, words);

    [MethodImpl(Inline)]
    public V Next()
    {
        V field = V.Of(site->LowestField);
        SiteLink* end = site->First + site->Degree;
        for (SiteLink* link = site->First; link < end; link++)
        {
            V favoursUp = V.IntGreater(link->Favour<V>(words) & bit, default);
            field += favoursUp & V.Of(link->Strength);
        }

        bit <<= BitsPerSetup;
        return field;
    }
}
