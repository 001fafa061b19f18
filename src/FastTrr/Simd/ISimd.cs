using System.Diagnostics.CodeAnalysis;

namespace FastTrr.Simd;

/// <summary>
/// A vector of 32-bit lanes, so that one kernel serves every width. Operators and plain names treat the
/// lanes as floats, names with Int as integers. A mask has all bits set in the lanes where it holds.
/// A quad is four neighbouring lanes. Every width gives the same bits in a lane.
/// </summary>
internal unsafe interface ISimd<V>
    where V : unmanaged, ISimd<V>
{
    /// <summary>The number of lanes.</summary>
    static abstract int Count { get; }

    /// <summary>The number of entries that <see cref="Lookup"/> reaches.</summary>
    static abstract int TableSize { get; }

    static abstract V operator +(V a, V b);
    static abstract V operator -(V a, V b);
    static abstract V operator *(V a, V b);
    static abstract V operator /(V a, V b);
    static abstract V operator &(V a, V b);
    static abstract V operator |(V a, V b);
    static abstract V operator ^(V a, V b);

    /// <summary>A comparison gives a mask.</summary>
    static abstract V operator <(V a, V b);
    static abstract V operator >(V a, V b);
    static abstract V operator <=(V a, V b);
    static abstract V operator >=(V a, V b);

    /// <summary>Shifts each lane as an integer. &gt;&gt; keeps the sign, and &gt;&gt;&gt; shifts zeros in.</summary>
    static abstract V operator <<(V a, int bits);
    static abstract V operator >>(V a, int bits);
    static abstract V operator >>>(V a, int bits);

    /// <summary>The same value in every lane.</summary>
    static abstract V Of(float value);
    static abstract V OfInt(int value);
    static abstract V Load(void* source);
    void Store(void* target);

    /// <summary>a·b + c with one rounding.</summary>
    static abstract V Fma(V a, V b, V c);

    static abstract V Sqrt(V a);
    static abstract V Min(V a, V b);
    static abstract V Max(V a, V b);
    static abstract V Select(V mask, V yes, V no);

    /// <summary>The bits of a value that are not in a mask.</summary>
    static abstract V Unless(V mask, V value);

    /// <summary>A mask as an integer with one bit per lane.</summary>
    static abstract uint Bits(V mask);

    static abstract V IntAdd(V a, V b);
    static abstract V IntSubtract(V a, V b);
    static abstract V IntMultiply(V a, V b);
    static abstract V IntMin(V a, V b);
    static abstract V IntGreater(V a, V b);
    static abstract V RotateLeft(V a, [ConstantExpected] byte bits);

    /// <summary>Converts each lane's value from an integer to a float.</summary>
    static abstract V ToFloat(V integers);

    /// <summary>Converts each lane's value from a float to an integer, towards zero.</summary>
    static abstract V Truncate(V floats);

    /// <summary>Each lane's entry of a table that is held in two vectors.</summary>
    static abstract V Lookup(V low, V high, V index);

    /// <summary>Each lane's entry of a table in memory.</summary>
    static abstract V Gather(float* table, V index);

    /// <summary>Deals consecutive values to the lanes of a mask. The other lanes get zero.</summary>
    static abstract V Expand(V mask, void* source);

    /// <summary>Writes the lanes of a mask to consecutive places. It may overwrite a whole vector's worth.</summary>
    static abstract void Compress(V mask, V values, void* target);

    /// <summary>Quad i comes from <c>first + i·stride</c>.</summary>
    static abstract V LoadQuads(float* first, int stride);

    /// <summary>Quad i comes from <c>table + offsets[4i]</c>.</summary>
    static abstract V GatherQuads(float* table, uint* offsets);

    /// <summary>In each quad: a₀ b₀ a₁ b₁.</summary>
    static abstract V ZipLow(V a, V b);

    /// <summary>In each quad: a₂ b₂ a₃ b₃.</summary>
    static abstract V ZipHigh(V a, V b);
}
