using System.Runtime.CompilerServices;
using static FastTrr.Simd.Jit;

namespace FastTrr.Simd;

/// <summary>Functions that are written once for every vector width.</summary>
internal static unsafe class Wide
{
    /// <summary>The lanes of the widest vector.</summary>
    public const int MostLanes = 16;

    /// <summary>A float's low bits hold its mantissa, and those above them its exponent.</summary>
    private const int MantissaBits = 23;
    private const int MantissaMask = (1 << MantissaBits) - 1;

    /// <summary>The bits of the float √½.</summary>
    private const int RootOfHalf = 0x3f3504f3;

    private const float LogOfTwo = 0.69314718f;

    /// <summary>
    /// The factors of s³, s⁵ and s⁷ in 2 atanh s. They are close to Taylor's 2/3, 2/5 and 2/7,
    /// and make up for the terms that are left out.
    /// </summary>
    private const float Atanh3 = 0.66666685f;
    private const float Atanh5 = 0.3998878f;
    private const float Atanh7 = 0.29579976f;

    /// <summary>A count of lanes, rounded up to whole vectors of any width.</summary>
    public static int RoundUp(int lanes) => (lanes + MostLanes - 1) / MostLanes * MostLanes;

    /// <summary>The natural logarithm of positive normal numbers, to about one unit in the last place.</summary>
    [MethodImpl(Inline)]
    public static V Log<V>(V x)
        where V : unmanaged, ISimd<V>
    {
        // Write x = 2^e·m with m between √½ and √2. Taking away the bits of √½ leaves e in the exponent's place.
        V shifted = V.IntSubtract(x, V.OfInt(RootOfHalf));
        V m = V.IntAdd(shifted & V.OfInt(MantissaMask), V.OfInt(RootOfHalf));

        // Then log x = e·log 2 + 2 atanh s, with s = (m − 1)/(m + 1) and 2 atanh s = 2s + s³·series.
        V s = (m - V.Of(1)) / (m + V.Of(1));
        V square = s * s;
        V series = V.Fma(V.Fma(V.Of(Atanh7), square, V.Of(Atanh5)), square, V.Of(Atanh3));
        V e = V.ToFloat(shifted >> MantissaBits);
        return V.Fma(series, square * s, V.Fma(e, V.Of(LogOfTwo), s + s));
    }

    /// <summary>−log(1 − p) for p from 0 to 1, with full relative precision however small p is.</summary>
    [MethodImpl(Inline)]
    public static V Hazard<V>(V p)
        where V : unmanaged, ISimd<V>
    {
        V rest = V.Of(1) - p;
        V lostInRounding = p - (V.Of(1) - rest);
        return lostInRounding - Log(rest);
    }

    /// <summary>Transposes the 4 × 4 matrix that the four vectors hold in each quad.</summary>
    [MethodImpl(Inline)]
    public static void Transpose<V>(ref V a, ref V b, ref V c, ref V d)
        where V : unmanaged, ISimd<V>
    {
        V ac01 = V.ZipLow(a, c); // a₀ c₀ a₁ c₁
        V bd01 = V.ZipLow(b, d);
        V ac23 = V.ZipHigh(a, c); // a₂ c₂ a₃ c₃
        V bd23 = V.ZipHigh(b, d);
        a = V.ZipLow(ac01, bd01);
        b = V.ZipHigh(ac01, bd01);
        c = V.ZipLow(ac23, bd23);
        d = V.ZipHigh(ac23, bd23);
    }

    /// <summary>
    /// Reads four neighbouring floats at each lane's offset. Plain loads and shuffles beat four gathers.
    /// </summary>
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
