using System.Runtime.CompilerServices;
using static FastTrr.Simd.Jit;

namespace FastTrr.Simd;

/// <summary>Functions that are written once for every vector width.</summary>
internal static unsafe class Wide
{
    /// <summary>The lanes of the widest vector.</summary>
    public const int MostLanes = 16;

    /// <summary>A count of lanes, rounded up to whole vectors of any width.</summary>
    public static int RoundUp(int lanes) => (lanes + MostLanes - 1) / MostLanes * MostLanes;

    /// <summary>The natural logarithm of positive normal numbers, to about one unit in the last place.</summary>
    [MethodImpl(Inline)]
    public static V Log<V>(V x)
        where V : unmanaged, ISimd<V>
    {
        // Write x = 2^e·m with m between √½ and √2. Then log m = 2 atanh s, with s = (m − 1)/(m + 1).
        const int RootOfHalf = 0x3f3504f3;
        V shifted = V.IntSubtract(x, V.OfInt(RootOfHalf));
        V m = V.IntAdd(shifted & V.OfInt(0x7fffff), V.OfInt(RootOfHalf));
        V s = (m - V.Of(1)) / (m + V.Of(1)), z = s * s;
        V series = V.Fma(V.Fma(V.Of(0.29579976f), z, V.Of(0.3998878f)), z, V.Of(0.66666685f));
        return V.Fma(series, z * s, V.Fma(V.ToFloat(shifted >> 23), V.Of(0.69314718f), s + s));
    }

    /// <summary>−log(1 − p) for p from 0 to 1, with full relative precision however small p is.</summary>
    [MethodImpl(Inline)]
    public static V Hazard<V>(V p)
        where V : unmanaged, ISimd<V>
    {
        V rest = V.Of(1) - p, lostInRounding = p - (V.Of(1) - rest);
        return lostInRounding - Log(rest);
    }

    /// <summary>Transposes the 4 × 4 matrix that the four vectors hold in each quad.</summary>
    [MethodImpl(Inline)]
    public static void Transpose<V>(ref V a, ref V b, ref V c, ref V d)
        where V : unmanaged, ISimd<V>
    {
        V ac01 = V.ZipLow(a, c), bd01 = V.ZipLow(b, d), ac23 = V.ZipHigh(a, c), bd23 = V.ZipHigh(b, d);
        a = V.ZipLow(ac01, bd01);
        b = V.ZipHigh(ac01, bd01);
        c = V.ZipLow(ac23, bd23);
        d = V.ZipHigh(ac23, bd23);
    }

    /// <summary>Reads four neighbouring floats at each lane's offset. Plain loads and shuffles beat four gathers.</summary>
    [MethodImpl(Inline)]
    public static void Gather<V>(float* table, uint* offsets, out V a, out V b, out V c, out V d)
        where V : unmanaged, ISimd<V>
    {
        a = V.GatherQuads(table, offsets);
        b = V.GatherQuads(table, offsets + 1);
        c = V.GatherQuads(table, offsets + 2);
        d = V.GatherQuads(table, offsets + 3);
        Transpose(ref a, ref b, ref c, ref d);
    }
}
