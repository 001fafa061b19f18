using System.Buffers.Binary;
using System.Globalization;
using System.Numerics;
using System.Text;
using System.Text.RegularExpressions;
using FastTrr.IO.Text;

namespace FastTrr.IO.Matrices;

/// <summary>
/// NumPy's .npy format, for two-dimensional arrays of floats or integers. A file holds six bytes that identify it, two
/// for its version, the length of its header, the header as a Python dictionary, and the entries.
/// </summary>
internal static partial class NumPyFile
{
    private const int VersionOffset = 6;
    private const int HeaderLengthOffset = 8;

    /// <summary>The most bytes that precede the header.</summary>
    private const int LongestPreamble = HeaderLengthOffset + sizeof(uint);

    /// <summary>
    /// A matrix's header is about a hundred bytes. The limit keeps a damaged length from taking memory.
    /// </summary>
    private const int LongestHeader = 4096;

    private static ReadOnlySpan<byte> Magic => [0x93, (byte)'N', (byte)'U', (byte)'M', (byte)'P', (byte)'Y'];

    [GeneratedRegex(
        """
        'descr': \s* '(?<byteOrder>[<>|=]) (?<kind>[fiu]) (?<bytes>[1248])' .*
        'fortran_order': \s* (?<fortran>True|False) .*
        'shape': \s* \( \s* (?<rows>[0-9]{1,9})L?, \s* (?<columns>[0-9]{1,9})L?,? \s* \)
        """,
        RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex HeaderPattern { get; }

    /// <summary>Null if the file does not start like a .npy file.</summary>
    public static Matrix? TryRead(FileStream stream, string path)
    {
        byte[] preamble = InputFile.Peek(stream, LongestPreamble);
        if (preamble.Length < LongestPreamble || !preamble.AsSpan().StartsWith(Magic))
        {
            return null;
        }

        Header? header = ParseHeader(ReadHeaderText(stream, preamble));
        bool claimsOneByteFloats = header?.Kind == 'f' && header.BytesPerEntry == 1;
        if (header is null || claimsOneByteFloats)
        {
            throw InputException.Because(
                $"{path}: a rate matrix must be a two-dimensional array of floats or integers");
        }

        var matrix = new Matrix(path, header.Rows, header.Columns);
        long expectedBytes = (long)matrix.Size * matrix.Size * header.BytesPerEntry;
        if (stream.Length - stream.Position != expectedBytes)
        {
            throw InputException.Because($"{path}: the file's length does not fit its shape; it may be cut off");
        }

        ReadEntries(stream, header, matrix);
        return matrix;
    }

    private static string ReadHeaderText(FileStream stream, byte[] preamble)
    {
        // Version 1 gives the length in two bytes, and later ones in four.
        bool isVersion1 = preamble[VersionOffset] == 1;
        var lengthBytes = preamble.AsSpan(HeaderLengthOffset);
        long length = isVersion1
            ? BinaryPrimitives.ReadUInt16LittleEndian(lengthBytes)
            : BinaryPrimitives.ReadUInt32LittleEndian(lengthBytes);
        stream.Position = HeaderLengthOffset + (isVersion1 ? sizeof(ushort) : sizeof(uint));

        byte[] text = new byte[Math.Min(length, LongestHeader)];
        stream.ReadAtLeast(text, text.Length, throwOnEndOfStream: false);
        return Encoding.Latin1.GetString(text);
    }

    private static Header? ParseHeader(string text)
    {
        var match = HeaderPattern.Match(text);
        if (!match.Success)
        {
            return null;
        }

        string Part(string name) => match.Groups[name].Value;
        int Whole(string name) => int.Parse(Part(name), CultureInfo.InvariantCulture);

        return new Header(
            Kind: Part("kind")[0],
            BytesPerEntry: Whole("bytes"),
            IsBigEndian: Part("byteOrder") == ">",
            IsByColumns: Part("fortran") == "True",
            Rows: Whole("rows"),
            Columns: Whole("columns"));
    }

    private static void ReadEntries(FileStream stream, Header header, Matrix matrix)
    {
        byte[] rowOrColumn = new byte[matrix.Size * header.BytesPerEntry];
        for (int outer = 0; outer < matrix.Size; outer++)
        {
            stream.ReadExactly(rowOrColumn);
            for (int inner = 0; inner < matrix.Size; inner++)
            {
                double value = Decode(rowOrColumn.AsSpan(inner * header.BytesPerEntry, header.BytesPerEntry), header);
                if (header.IsByColumns)
                {
                    matrix.Add(row: inner, column: outer, value);
                }
                else
                {
                    matrix.Add(row: outer, column: inner, value);
                }
            }
        }
    }

    private static double Decode(Span<byte> entry, Header header)
    {
        if (header.IsBigEndian)
        {
            entry.Reverse();
        }

        if (header.Kind != 'f')
        {
            // This one type reads integers of every width.
            return (double)new BigInteger(entry, isUnsigned: header.Kind == 'u');
        }

        return entry.Length switch
        {
            sizeof(double) => BinaryPrimitives.ReadDoubleLittleEndian(entry),
            sizeof(float) => BinaryPrimitives.ReadSingleLittleEndian(entry),
            _ => (double)BinaryPrimitives.ReadHalfLittleEndian(entry),
        };
    }

    /// <summary>How the entries are stored. The kind is f for floats, i for integers or u for unsigned ones.</summary>
    private sealed record Header(
        char Kind, int BytesPerEntry, bool IsBigEndian, bool IsByColumns, int Rows, int Columns);
}
