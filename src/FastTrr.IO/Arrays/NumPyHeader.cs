using System.Buffers.Binary;
using System.Text;
using System.Text.RegularExpressions;

namespace FastTrr.IO.Arrays;

/// <summary>
/// The start of NumPy's .npy format: six bytes that identify it, two for its version, the length of what follows, and
/// a Python dictionary that describes the array.
/// </summary>
/// <param name="Shape">The length of each dimension.</param>
/// <param name="Type">Null if the array holds no plain numbers.</param>
/// <param name="IsByColumns">Whether it is stored in Fortran's order.</param>
/// <param name="Length">The bytes before the first value.</param>
internal sealed partial record NumPyHeader(long[] Shape, NumberType? Type, bool IsByColumns, int Length)
{
    private const int VersionOffset = 6;
    private const int LengthOffset = 8;

    /// <summary>A dictionary has about a hundred bytes. The limit keeps a damaged length from taking memory.</summary>
    private const int LongestDictionary = 10_000;

    public static ReadOnlySpan<byte> Magic => [0x93, (byte)'N', (byte)'U', (byte)'M', (byte)'P', (byte)'Y'];

    [GeneratedRegex(@"'descr':\s*'(?<order>[<>|=])(?<kind>[fiub])(?<bytes>[0-9]{1,2})'")]
    private static partial Regex TypeEntry { get; }

    [GeneratedRegex(@"'fortran_order':\s*(?<flag>True|False)")]
    private static partial Regex OrderEntry { get; }

    [GeneratedRegex(@"'shape':\s*\(\s*((?<length>[0-9]{1,18})L?\s*(,\s*|(?=\))))*\)")]
    private static partial Regex ShapeEntry { get; }

    public static NumPyHeader Read(Stream stream, string name)
    {
        byte[] start = Take(stream, LengthOffset, name);
        if (!start.AsSpan().StartsWith(Magic))
        {
            throw Damaged(name);
        }

        // Version 1 gives the length in two bytes, and later ones in four.
        int lengthBytes = start[VersionOffset] == 1 ? sizeof(ushort) : sizeof(uint);
        uint length = BinaryPrimitives.ReadUInt32LittleEndian([.. Take(stream, lengthBytes, name), 0, 0]);
        if (length > LongestDictionary)
        {
            throw Damaged(name);
        }

        string dictionary = Encoding.Latin1.GetString(Take(stream, (int)length, name));
        var shape = ShapeEntry.Match(dictionary);
        var order = OrderEntry.Match(dictionary);
        if (!shape.Success || !order.Success)
        {
            throw Damaged(name);
        }

        return new NumPyHeader(
            [.. shape.Groups["length"].Captures.Select(digits => long.Parse(digits.Value, provider: null))],
            TypeIn(dictionary),
            IsByColumns: order.Groups["flag"].Value == "True",
            Length: LengthOffset + lengthBytes + (int)length);
    }

    private static NumberType? TypeIn(string dictionary)
    {
        var match = TypeEntry.Match(dictionary);
        if (!match.Success)
        {
            return null;
        }

        NumberKind kind = match.Groups["kind"].Value switch
        {
            "f" => NumberKind.Float,
            "i" => NumberKind.Signed,
            _ => NumberKind.Unsigned,
        };
        int bytes = int.Parse(match.Groups["bytes"].Value, provider: null);
        return new NumberType(kind, bytes, IsBigEndian: match.Groups["order"].Value == ">");
    }

    private static byte[] Take(Stream stream, int count, string name)
    {
        byte[] bytes = new byte[count];
        if (stream.ReadAtLeast(bytes, count, throwOnEndOfStream: false) < count)
        {
            throw Damaged(name);
        }

        return bytes;
    }

    private static InputException Damaged(string name) =>
        InputException.Because($"{name}: the header of the NumPy array is damaged or cut off");
}
