using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using static FastTrr.Simd.Jit;

namespace FastTrr.Simd;

/// <summary>Sixteen lanes, on AVX-512.</summary>
[method: MethodImpl(Inline)]
internal readonly unsafe struct V512(Vector512<float> floats) : ISimd<V512>
{
    private readonly Vector512<float> floats = floats;

    public static int Count => 16;

    public static int TableSize => 32;

    [MethodImpl(Inline)]
    public static V512 operator +(V512 a, V512 b) => new(a.floats + b.floats);

    [MethodImpl(Inline)]
    public static V512 operator -(V512 a, V512 b) => new(a.floats - b.floats);

    [MethodImpl(Inline)]
    public static V512 operator *(V512 a, V512 b) => new(a.floats * b.floats);

    [MethodImpl(Inline)]
    public static V512 operator /(V512 a, V512 b) => new(a.floats / b.floats);

    [MethodImpl(Inline)]
    public static V512 operator &(V512 a, V512 b) => new(a.floats & b.floats);

    [MethodImpl(Inline)]
    public static V512 operator |(V512 a, V512 b) => new(a.floats | b.floats);

    [MethodImpl(Inline)]
    public static V512 operator ^(V512 a, V512 b) => new(a.floats ^ b.floats);

    [MethodImpl(Inline)]
    public static V512 operator <(V512 a, V512 b) => new(Vector512.LessThan(a.floats, b.floats));

    [MethodImpl(Inline)]
    public static V512 operator >(V512 a, V512 b) => new(Vector512.GreaterThan(a.floats, b.floats));

    [MethodImpl(Inline)]
    public static V512 operator <=(V512 a, V512 b) => new(Vector512.LessThanOrEqual(a.floats, b.floats));

    [MethodImpl(Inline)]
    public static V512 operator >=(V512 a, V512 b) => new(Vector512.GreaterThanOrEqual(a.floats, b.floats));

    [MethodImpl(Inline)]
    public static V512 operator <<(V512 a, int bits) => new((a.floats.AsInt32() << bits).AsSingle());

    [MethodImpl(Inline)]
    public static V512 operator >>(V512 a, int bits) => new((a.floats.AsInt32() >> bits).AsSingle());

    [MethodImpl(Inline)]
    public static V512 operator >>>(V512 a, int bits) => new((a.floats.AsInt32() >>> bits).AsSingle());

    [MethodImpl(Inline)]
    public static V512 Of(float value) => new(Vector512.Create(value));

    [MethodImpl(Inline)]
    public static V512 OfInt(int value) => new(Vector512.Create(value).AsSingle());

    [MethodImpl(Inline)]
    public static V512 Load(void* source) => new(Vector512.Load((float*)source));

    [MethodImpl(Inline)]
    public void Store(void* target) => floats.Store((float*)target);

    [MethodImpl(Inline)]
    public static V512 Fma(V512 a, V512 b, V512 c) => new(Vector512.FusedMultiplyAdd(a.floats, b.floats, c.floats));

    [MethodImpl(Inline)]
    public static V512 Sqrt(V512 a) => new(Vector512.Sqrt(a.floats));

    [MethodImpl(Inline)]
    public static V512 Min(V512 a, V512 b) => new(Vector512.MinNative(a.floats, b.floats));

    [MethodImpl(Inline)]
    public static V512 Max(V512 a, V512 b) => new(Vector512.MaxNative(a.floats, b.floats));

    [MethodImpl(Inline)]
    public static V512 Select(V512 mask, V512 yes, V512 no) =>
        new(Vector512.ConditionalSelect(mask.floats, yes.floats, no.floats));

    [MethodImpl(Inline)]
    public static V512 Unless(V512 mask, V512 value) => new(Vector512.AndNot(value.floats, mask.floats));

    [MethodImpl(Inline)]
    public static uint Bits(V512 mask) => (uint)mask.floats.ExtractMostSignificantBits();

    [MethodImpl(Inline)]
    public static V512 IntAdd(V512 a, V512 b) => new((a.floats.AsInt32() + b.floats.AsInt32()).AsSingle());

    [MethodImpl(Inline)]
    public static V512 IntSubtract(V512 a, V512 b) => new((a.floats.AsInt32() - b.floats.AsInt32()).AsSingle());

    [MethodImpl(Inline)]
    public static V512 IntMultiply(V512 a, V512 b) => new((a.floats.AsInt32() * b.floats.AsInt32()).AsSingle());

    [MethodImpl(Inline)]
    public static V512 IntMin(V512 a, V512 b) => new(Vector512.Min(a.floats.AsInt32(), b.floats.AsInt32()).AsSingle());

    [MethodImpl(Inline)]
    public static V512 IntGreater(V512 a, V512 b) =>
        new(Vector512.GreaterThan(a.floats.AsInt32(), b.floats.AsInt32()).AsSingle());

    [MethodImpl(Inline)]
    public static V512 RotateLeft(V512 a, [ConstantExpected] byte bits) =>
        new(Avx512F.RotateLeft(a.floats.AsInt32(), bits).AsSingle());

    [MethodImpl(Inline)]
    public static V512 ToFloat(V512 integers) => new(Vector512.ConvertToSingle(integers.floats.AsInt32()));

    [MethodImpl(Inline)]
    public static V512 Truncate(V512 floats) => new(Vector512.ConvertToInt32Native(floats.floats).AsSingle());

    [MethodImpl(Inline)]
    public static V512 ZipLow(V512 a, V512 b) => new(Avx512F.UnpackLow(a.floats, b.floats));

    [MethodImpl(Inline)]
    public static V512 ZipHigh(V512 a, V512 b) => new(Avx512F.UnpackHigh(a.floats, b.floats));

    [MethodImpl(Inline)]
    public static V512 Lookup(V512 low, V512 high, V512 index) =>
        new(Avx512F.PermuteVar16x32x2(low.floats, index.floats.AsInt32(), high.floats));

    [MethodImpl(Inline)]
    public static V512 Gather(float* table, V512 index) =>
        new(Vector512.Create(
            Avx2.GatherVector256(table, index.floats.AsInt32().GetLower(), scale: sizeof(float)),
            Avx2.GatherVector256(table, index.floats.AsInt32().GetUpper(), scale: sizeof(float))));

    [MethodImpl(Inline)]
    public static V512 Expand(V512 mask, void* source) =>
        new(Avx512F.Expand(Vector512<float>.Zero, mask.floats, Vector512.Load((float*)source)));

    [MethodImpl(Inline)]
    public static void Compress(V512 mask, V512 values, void* target) =>
        Avx512F.Compress(Vector512<float>.Zero, mask.floats, values.floats).Store((float*)target);

    [MethodImpl(Inline)]
    public static V512 LoadQuads(float* first, int stride) =>
        Join(first, first + stride, first + 2 * stride, first + 3 * stride);

    [MethodImpl(Inline)]
    public static V512 GatherQuads(float* table, uint* offsets) =>
        Join(table + offsets[0], table + offsets[4], table + offsets[8], table + offsets[12]);

    /// <summary>Loads four quads into one vector.</summary>
    [MethodImpl(Inline)]
    private static V512 Join(float* a, float* b, float* c, float* d)
    {
        var quads = Vector128.Load(a).ToVector256Unsafe().ToVector512Unsafe();
        quads = Avx512F.InsertVector128(quads, Vector128.Load(b), index: 1);
        quads = Avx512F.InsertVector128(quads, Vector128.Load(c), index: 2);
        quads = Avx512F.InsertVector128(quads, Vector128.Load(d), index: 3);
        return new(quads);
    }
}
