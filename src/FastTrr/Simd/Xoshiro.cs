using System.Runtime.CompilerServices;
using static FastTrr.Simd.Jit;

namespace FastTrr.Simd;

/// <summary>Blackman and Vigna's xoshiro128++, with a stream of its own in every lane.</summary>
internal unsafe struct Xoshiro<V>
    where V : unmanaged, ISimd<V>
{
    /// <summary>The distance between the 2³¹ values that a uniform number is drawn from.</summary>
    private const float Spacing = 1f / (1u << 31);

    private V a;
    private V b;
    private V c;
    private V d;

    /// <summary>Reads the four words of each lane's state, which lie <paramref name="stride"/> apart.</summary>
    [MethodImpl(Inline)]
    public Xoshiro(uint* state, int stride)
    {
        a = V.Load(state);
        b = V.Load(state + stride);
        c = V.Load(state + 2 * stride);
        d = V.Load(state + 3 * stride);
    }

    [MethodImpl(Inline)]
    public readonly void Store(uint* state, int stride)
    {
        a.Store(state);
        b.Store(state + stride);
        c.Store(state + 2 * stride);
        d.Store(state + 3 * stride);
    }

    /// <summary>32 random bits in each lane. The shifts and rotations are those of the published generator.</summary>
    [MethodImpl(Inline)]
    public V NextBits()
    {
        V result = V.IntAdd(V.RotateLeft(V.IntAdd(a, d), 7), a);
        V shifted = b << 9;
        c ^= a;
        d ^= b;
        b ^= c;
        a ^= d;
        c ^= shifted;
        d = V.RotateLeft(d, 11);
        return result;
    }

    /// <summary>
    /// Uniform in (0, 1]. Small values keep all 31 bits. The 32nd is dropped because it would be read as a sign,
    /// and half a spacing is added so that the logarithm never meets a zero.
    /// </summary>
    [MethodImpl(Inline)]
    public V NextUniform() => V.Fma(V.ToFloat(NextBits() >>> 1), V.Of(Spacing), V.Of(Spacing / 2));
}
