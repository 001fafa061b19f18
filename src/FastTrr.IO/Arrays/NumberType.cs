using System.Buffers.Binary;
using System.Runtime.CompilerServices;

namespace FastTrr.IO.Arrays;

/// <summary>The families of numbers that an array may hold. Booleans are unsigned bytes.</summary>
internal enum NumberKind
{
    Float,
    Signed,
    Unsigned,
}

/// <summary>How each value of an array is stored.</summary>
internal readonly record struct NumberType(NumberKind Kind, int Bytes, bool IsBigEndian)
{
    public bool IsSupported => Bytes is 2 or 4 or 8 || (Bytes == 1 && Kind != NumberKind.Float);

    /// <summary>The value at the start of the bytes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Decode(ReadOnlySpan<byte> bytes)
    {
        ulong bits = Bytes switch
        {
            sizeof(ulong) => BinaryPrimitives.ReadUInt64LittleEndian(bytes),
            sizeof(uint) => BinaryPrimitives.ReadUInt32LittleEndian(bytes),
            sizeof(ushort) => BinaryPrimitives.ReadUInt16LittleEndian(bytes),
            _ => bytes[0],
        };
        int spareBits = 8 * (sizeof(ulong) - Bytes);
        if (IsBigEndian)
        {
            bits = BinaryPrimitives.ReverseEndianness(bits) >> spareBits;
        }

        return (Kind, Bytes) switch
        {
            (NumberKind.Float, sizeof(double)) => BitConverter.UInt64BitsToDouble(bits),
            (NumberKind.Float, sizeof(float)) => BitConverter.UInt32BitsToSingle((uint)bits),
            (NumberKind.Float, _) => (double)BitConverter.UInt16BitsToHalf((ushort)bits),
            (NumberKind.Signed, _) => (long)(bits << spareBits) >> spareBits,
            _ => bits,
        };
    }
}
