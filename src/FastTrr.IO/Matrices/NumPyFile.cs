using System.Buffers.Binary;
using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;

namespace FastTrr.IO.Matrices;

/// <summary>NumPy's .npy format, for two-dimensional arrays of floats or integers.</summary>
internal static partial class NumPyFile
{
    [GeneratedRegex(@"'descr':\s*'([<>|=])([fiu])([1248])'.*'fortran_order':\s*(True|False).*'shape':\s*\(\s*([0-9]{1,9})L?,\s*([0-9]{1,9})L?,?\s*\)")]
    private static partial Regex NumPyHeader { get; }

    /// <summary>Reads a file whose first twelve bytes are <paramref name="start"/>.</summary>
    public static Matrix Read(FileStream stream, byte[] start, string path)
    {
        long headerLength = start[6] == 1 ? BinaryPrimitives.ReadUInt16LittleEndian(start.AsSpan(8)) : BinaryPrimitives.ReadUInt32LittleEndian(start.AsSpan(8));
        stream.Position = start[6] == 1 ? 10 : 12;
        byte[] text = new byte[Math.Min(headerLength, 4096)];
        stream.ReadAtLeast(text, text.Length, throwOnEndOfStream: false);
        if (NumPyHeader.Match(Encoding.Latin1.GetString(text)) is not { Success: true, Groups: var header } || (header[2].Value, header[3].Value) is ("f", "1"))
        {
            throw InputException.Because($"{path}: a rate matrix must be a two-dimensional array of floats or integers");
        }

        int Digits(int group) => int.Parse(header[group].Value, CultureInfo.InvariantCulture);
        var (matrix, bytes, type, transposed, reversed) = (new Matrix(path, Digits(5), Digits(6)), Digits(3), header[2].Value[0], header[4].Value == "True", header[1].Value == ">");
        if (stream.Length - stream.Position != (long)matrix.Size * matrix.Size * bytes)
        {
            throw InputException.Because($"{path}: the file's length does not fit its shape; it may be cut off");
        }

        byte[] line = new byte[matrix.Size * bytes];
        for (int i = 0; i < matrix.Size; i++)
        {
            stream.ReadExactly(line);
            for (int j = 0; j < matrix.Size; j++)
            {
                matrix.Add(transposed ? j : i, transposed ? i : j, Decode(line.AsSpan(j * bytes, bytes), type, reversed));
            }
        }

        return matrix;
    }

    private static double Decode(Span<byte> bytes, char type, bool bigEndian)
    {
        bytes[..(bigEndian ? bytes.Length : 0)].Reverse();
        return (type, bytes.Length) switch
        {
            ('f', 8) => BinaryPrimitives.ReadDoubleLittleEndian(bytes),
            ('f', 4) => BinaryPrimitives.ReadSingleLittleEndian(bytes),
            ('f', _) => (double)BinaryPrimitives.ReadHalfLittleEndian(bytes),
            _ => (double)new System.Numerics.BigInteger(bytes, isUnsigned: type == 'u'),
        };
    }
}
