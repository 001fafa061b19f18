using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.Arm;
using System.Runtime.Intrinsics.X86;
using static FastTrr.Simd.Jit;

namespace FastTrr.Simd;

/// <summary>Four lanes, on Arm64 and on any x64.</summary>
[method: MethodImpl(Inline)]
internal readonly unsafe struct V128(Vector128<float> floats) : ISimd<V128>
{
    private readonly Vector128<float> floats = floats;

    public static int Count => 4;

    public static int TableSize => 8;

    [MethodImpl(Inline)]
    public static V128 operator +(V128 a, V128 b) => new(a.floats + b.floats);

    [MethodImpl(Inline)]
    public static V128 operator -(V128 a, V128 b) => new(a.floats - b.floats);

    [MethodImpl(Inline)]
    public static V128 operator *(V128 a, V128 b) => new(a.floats * b.floats);

    [MethodImpl(Inline)]
    public static V128 operator /(V128 a, V128 b) => new(a.floats / b.floats);

    [MethodImpl(Inline)]
    public static V128 operator &(V128 a, V128 b) => new(a.floats & b.floats);

    [MethodImpl(Inline)]
    public static V128 operator |(V128 a, V128 b) => new(a.floats | b.floats);

    [MethodImpl(Inline)]
    public static V128 operator ^(V128 a, V128 b) => new(a.floats ^ b.floats);

    [MethodImpl(Inline)]
    public static V128 operator <(V128 a, V128 b) => new(Vector128.LessThan(a.floats, b.floats));

    [MethodImpl(Inline)]
    public static V128 operator >(V128 a, V128 b) => new(Vector128.GreaterThan(a.floats, b.floats));

    [MethodImpl(Inline)]
    public static V128 operator <=(V128 a, V128 b) => new(Vector128.LessThanOrEqual(a.floats, b.floats));

    [MethodImpl(Inline)]
    public static V128 operator >=(V128 a, V128 b) => new(Vector128.GreaterThanOrEqual(a.floats, b.floats));

    [MethodImpl(Inline)]
    public static V128 operator <<(V128 a, int bits) => new((a.floats.AsInt32() << bits).AsSingle());

    [MethodImpl(Inline)]
    public static V128 operator >>(V128 a, int bits) => new((a.floats.AsInt32() >> bits).AsSingle());

    [MethodImpl(Inline)]
    public static V128 operator >>>(V128 a, int bits) => new((a.floats.AsInt32() >>> bits).AsSingle());

    [MethodImpl(Inline)]
    public static V128 Of(float value) => new(Vector128.Create(value));

    [MethodImpl(Inline)]
    public static V128 OfInt(int value) => new(Vector128.Create(value).AsSingle());

    [MethodImpl(Inline)]
    public static V128 Load(void* source) => new(Vector128.Load((float*)source));

    [MethodImpl(Inline)]
    public void Store(void* target) => floats.Store((float*)target);

    [MethodImpl(Inline)]
    public static V128 Fma(V128 a, V128 b, V128 c) => new(Vector128.FusedMultiplyAdd(a.floats, b.floats, c.floats));

    [MethodImpl(Inline)]
    public static V128 Sqrt(V128 a) => new(Vector128.Sqrt(a.floats));

    [MethodImpl(Inline)]
    public static V128 Min(V128 a, V128 b) => new(Vector128.MinNative(a.floats, b.floats));

    [MethodImpl(Inline)]
    public static V128 Max(V128 a, V128 b) => new(Vector128.MaxNative(a.floats, b.floats));

    [MethodImpl(Inline)]
    public static V128 Select(V128 mask, V128 yes, V128 no) =>
        new(Vector128.ConditionalSelect(mask.floats, yes.floats, no.floats));

    [MethodImpl(Inline)]
    public static V128 Unless(V128 mask, V128 value) => new(Vector128.AndNot(value.floats, mask.floats));

    [MethodImpl(Inline)]
    public static uint Bits(V128 mask) => mask.floats.ExtractMostSignificantBits();

    [MethodImpl(Inline)]
    public static V128 IntAdd(V128 a, V128 b) => new((a.floats.AsInt32() + b.floats.AsInt32()).AsSingle());

    [MethodImpl(Inline)]
    public static V128 IntSubtract(V128 a, V128 b) => new((a.floats.AsInt32() - b.floats.AsInt32()).AsSingle());

    [MethodImpl(Inline)]
    public static V128 IntMultiply(V128 a, V128 b) => new((a.floats.AsInt32() * b.floats.AsInt32()).AsSingle());

    [MethodImpl(Inline)]
    public static V128 IntMin(V128 a, V128 b) => new(Vector128.Min(a.floats.AsInt32(), b.floats.AsInt32()).AsSingle());

    [MethodImpl(Inline)]
    public static V128 IntGreater(V128 a, V128 b) =>
        new(Vector128.GreaterThan(a.floats.AsInt32(), b.floats.AsInt32()).AsSingle());

    [MethodImpl(Inline)]
    public static V128 RotateLeft(V128 a, [ConstantExpected] byte bits) => (a << bits) | (a >>> (32 - bits));

    [MethodImpl(Inline)]
    public static V128 ToFloat(V128 integers) => new(Vector128.ConvertToSingle(integers.floats.AsInt32()));

    [MethodImpl(Inline)]
    public static V128 Truncate(V128 floats) => new(Vector128.ConvertToInt32Native(floats.floats).AsSingle());

    [MethodImpl(Inline)]
    public static V128 LoadQuads(float* first, int stride) => Load(first);

    [MethodImpl(Inline)]
    public static V128 GatherQuads(float* table, uint* offsets) => Load(table + offsets[0]);

    [MethodImpl(Inline)]
    public static V128 ZipLow(V128 a, V128 b) =>
        new(Sse.IsSupported ? Sse.UnpackLow(a.floats, b.floats) : AdvSimd.Arm64.ZipLow(a.floats, b.floats));

    [MethodImpl(Inline)]
    public static V128 ZipHigh(V128 a, V128 b) =>
        new(Sse.IsSupported ? Sse.UnpackHigh(a.floats, b.floats) : AdvSimd.Arm64.ZipHigh(a.floats, b.floats));

    /// <summary>Entries 0 to 3 are in the low vector and 4 to 7 in the high one.</summary>
    [MethodImpl(Inline)]
    public static V128 Lookup(V128 low, V128 high, V128 index) =>
        Select(IntGreater(index, OfInt(3)), Permute(high, index & OfInt(3)), Permute(low, index & OfInt(3)));

    [MethodImpl(Inline)]
    public static V128 Gather(float* table, V128 index)
    {
        int* entries = (int*)table;
        var at = index.floats.AsUInt32();
        return new(Vector128.Create(entries[at[0]], entries[at[1]], entries[at[2]], entries[at[3]]).AsSingle());
    }

    [MethodImpl(Inline)]
    public static V128 Expand(V128 mask, void* source) =>
        mask & Permute(Load(source), Indices(Shuffles.Expand(Bits(mask))));

    [MethodImpl(Inline)]
    public static void Compress(V128 mask, V128 values, void* target) =>
        Permute(values, Indices(Shuffles.Compress(Bits(mask)))).Store(target);

    /// <summary>Spreads indices that are packed a byte each over the lanes.</summary>
    [MethodImpl(Inline)]
    private static V128 Indices(ulong bytes) =>
        new(Vector128.WidenLower(Vector128.WidenLower(Vector128.CreateScalarUnsafe(bytes).AsByte())).AsSingle());

    [MethodImpl(Inline)]
    private static V128 Permute(V128 table, V128 index) =>
        new(Vector128.ShuffleNative(table.floats, index.floats.AsInt32()));
}
