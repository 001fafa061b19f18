using System.Runtime.CompilerServices;
using static FastTrr.Simd.Jit;

namespace FastTrr.Simd;

/// <summary>Blackman and Vigna's xoshiro128++, with a stream of its own in every lane.</summary>
internal unsafe struct Xoshiro<V>
    where V : unmanaged, ISimd<V>
{
    private V a, b, c, d;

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

    [MethodImpl(Inline)]
    public V NextBits()
    {
        V result = V.IntAdd(V.RotateLeft(V.IntAdd(a, d), 7), a), shifted = b << 9;
        c ^= a;
        d ^= b;
        b ^= c;
        a ^= d;
        c ^= shifted;
        d = V.RotateLeft(d, 11);
        return result;
    }

    /// <summary>Uniform in (0, 1]. Small values keep all 31 bits.</summary>
    [MethodImpl(Inline)]
    public V NextUniform() => V.Fma(V.ToFloat(NextBits() >>> 1), V.Of(1f / (1u << 31)), V.Of(0.5f / (1u << 31)));
}
