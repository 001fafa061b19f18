using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using static FastTrr.Simd.Jit;

namespace FastTrr.Simd;

/// <summary>Eight lanes, on AVX2.</summary>
[method: MethodImpl(Inline)]
internal readonly unsafe struct V256(Vector256<float> floats) : ISimd<V256>
{
    private readonly Vector256<float> floats = floats;

    public static int Count => 8;

    public static int TableSize => 8;

    [MethodImpl(Inline)]
    public static V256 operator +(V256 a, V256 b) => new(a.floats + b.floats);

    [MethodImpl(Inline)]
    public static V256 operator -(V256 a, V256 b) => new(a.floats - b.floats);

    [MethodImpl(Inline)]
    public static V256 operator *(V256 a, V256 b) => new(a.floats * b.floats);

    [MethodImpl(Inline)]
    public static V256 operator /(V256 a, V256 b) => new(a.floats / b.floats);

    [MethodImpl(Inline)]
    public static V256 operator &(V256 a, V256 b) => new(a.floats & b.floats);

    [MethodImpl(Inline)]
    public static V256 operator |(V256 a, V256 b) => new(a.floats | b.floats);

    [MethodImpl(Inline)]
    public static V256 operator ^(V256 a, V256 b) => new(a.floats ^ b.floats);

    [MethodImpl(Inline)]
    public static V256 operator <(V256 a, V256 b) => new(Vector256.LessThan(a.floats, b.floats));

    [MethodImpl(Inline)]
    public static V256 operator >(V256 a, V256 b) => new(Vector256.GreaterThan(a.floats, b.floats));

    [MethodImpl(Inline)]
    public static V256 operator <=(V256 a, V256 b) => new(Vector256.LessThanOrEqual(a.floats, b.floats));

    [MethodImpl(Inline)]
    public static V256 operator >=(V256 a, V256 b) => new(Vector256.GreaterThanOrEqual(a.floats, b.floats));

    [MethodImpl(Inline)]
    public static V256 operator <<(V256 a, int bits) => new((a.floats.AsInt32() << bits).AsSingle());

    [MethodImpl(Inline)]
    public static V256 operator >>(V256 a, int bits) => new((a.floats.AsInt32() >> bits).AsSingle());

    [MethodImpl(Inline)]
    public static V256 operator >>>(V256 a, int bits) => new((a.floats.AsInt32() >>> bits).AsSingle());

    [MethodImpl(Inline)]
    public static V256 Of(float value) => new(Vector256.Create(value));

    [MethodImpl(Inline)]
    public static V256 OfInt(int value) => new(Vector256.Create(value).AsSingle());

    [MethodImpl(Inline)]
    public static V256 Load(void* source) => new(Vector256.Load((float*)source));

    [MethodImpl(Inline)]
    public void Store(void* target) => floats.Store((float*)target);

    [MethodImpl(Inline)]
    public static V256 Fma(V256 a, V256 b, V256 c) => new(Vector256.FusedMultiplyAdd(a.floats, b.floats, c.floats));

    [MethodImpl(Inline)]
    public static V256 Sqrt(V256 a) => new(Vector256.Sqrt(a.floats));

    [MethodImpl(Inline)]
    public static V256 Min(V256 a, V256 b) => new(Vector256.MinNative(a.floats, b.floats));

    [MethodImpl(Inline)]
    public static V256 Max(V256 a, V256 b) => new(Vector256.MaxNative(a.floats, b.floats));

    [MethodImpl(Inline)]
    public static V256 Select(V256 mask, V256 yes, V256 no) =>
        new(Avx.BlendVariable(no.floats, yes.floats, mask.floats));

    [MethodImpl(Inline)]
    public static V256 Unless(V256 mask, V256 value) => new(Vector256.AndNot(value.floats, mask.floats));

    [MethodImpl(Inline)]
    public static uint Bits(V256 mask) => mask.floats.ExtractMostSignificantBits();

    [MethodImpl(Inline)]
    public static V256 IntAdd(V256 a, V256 b) => new((a.floats.AsInt32() + b.floats.AsInt32()).AsSingle());

    [MethodImpl(Inline)]
    public static V256 IntSubtract(V256 a, V256 b) => new((a.floats.AsInt32() - b.floats.AsInt32()).AsSingle());

    [MethodImpl(Inline)]
    public static V256 IntMultiply(V256 a, V256 b) => new((a.floats.AsInt32() * b.floats.AsInt32()).AsSingle());

    [MethodImpl(Inline)]
    public static V256 IntMin(V256 a, V256 b) => new(Vector256.Min(a.floats.AsInt32(), b.floats.AsInt32()).AsSingle());

    [MethodImpl(Inline)]
    public static V256 IntGreater(V256 a, V256 b) =>
        new(Vector256.GreaterThan(a.floats.AsInt32(), b.floats.AsInt32()).AsSingle());

    [MethodImpl(Inline)]
    public static V256 RotateLeft(V256 a, [ConstantExpected] byte bits) => (a << bits) | (a >>> (32 - bits));

    [MethodImpl(Inline)]
    public static V256 ToFloat(V256 integers) => new(Vector256.ConvertToSingle(integers.floats.AsInt32()));

    [MethodImpl(Inline)]
    public static V256 Truncate(V256 floats) => new(Vector256.ConvertToInt32Native(floats.floats).AsSingle());

    [MethodImpl(Inline)]
    public static V256 ZipLow(V256 a, V256 b) => new(Avx.UnpackLow(a.floats, b.floats));

    [MethodImpl(Inline)]
    public static V256 ZipHigh(V256 a, V256 b) => new(Avx.UnpackHigh(a.floats, b.floats));

    [MethodImpl(Inline)]
    public static V256 Lookup(V256 low, V256 high, V256 index) =>
        new(Avx2.PermuteVar8x32(low.floats, index.floats.AsInt32()));

    [MethodImpl(Inline)]
    public static V256 Gather(float* table, V256 index) =>
        new(Avx2.GatherVector256(table, index.floats.AsInt32(), scale: sizeof(float)));

    [MethodImpl(Inline)]
    public static V256 Expand(V256 mask, void* source) =>
        mask & Lookup(Load(source), high: default, Indices(Shuffles.Expand(Bits(mask))));

    [MethodImpl(Inline)]
    public static void Compress(V256 mask, V256 values, void* target) =>
        Lookup(values, high: default, Indices(Shuffles.Compress(Bits(mask)))).Store(target);

    [MethodImpl(Inline)]
    public static V256 LoadQuads(float* first, int stride) => Join(first, first + stride);

    [MethodImpl(Inline)]
    public static V256 GatherQuads(float* table, uint* offsets) => Join(table + offsets[0], table + offsets[4]);

    /// <summary>Spreads indices that are packed a byte each over the lanes.</summary>
    [MethodImpl(Inline)]
    private static V256 Indices(ulong bytes) =>
        new(Avx2.ConvertToVector256Int32(Vector128.CreateScalarUnsafe(bytes).AsByte()).AsSingle());

    /// <summary>Loads two quads into one vector.</summary>
    [MethodImpl(Inline)]
    private static V256 Join(float* a, float* b) =>
        new(Avx.InsertVector128(Vector128.Load(a).ToVector256Unsafe(), Vector128.Load(b), index: 1));
}
