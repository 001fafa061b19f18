using System.Buffers.Binary;
using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using FastTrr.IO.Tables;
using FastTrr.IO.Text;

namespace FastTrr.IO.Studies;

/// <summary>Reads a square matrix from dense text, MatrixMarket or NumPy's .npy. The content decides which, not the name.</summary>
internal static partial class MatrixFile
{
    [GeneratedRegex(@"'descr':\s*'([<>|=])([fiu])([1248])'.*'fortran_order':\s*(True|False).*'shape':\s*\(\s*([0-9]{1,9})L?,\s*([0-9]{1,9})L?,?\s*\)")]
    private static partial Regex NumPyHeader { get; }

    [GeneratedRegex(@"^%%MatrixMarket\s+matrix\s+(coordinate|array)\s+(?:real|double|integer)\s+(general|symmetric)\s*$", RegexOptions.IgnoreCase)]
    private static partial Regex MarketHeader { get; }

    public static Matrix Read(string path, ICollection<string> notices)
    {
        using (var stream = InputFile.OpenBytes(path, InputFile.LargestModel))
        {
            byte[] start = new byte[12];
            if (stream.ReadAtLeast(start, start.Length, throwOnEndOfStream: false) == start.Length && start is [0x93, .. var rest] && rest.AsSpan().StartsWith("NUMPY"u8))
            {
                return ReadNumPy(stream, start, path);
            }
        }

        using var lines = new LineReader(InputFile.OpenText(path, []), path);
        while (lines.TryRead(out var line) && line.Span.Trim() is var first && (first.IsEmpty || first[0] is '%' or '#'))
        {
            if (first.StartsWith("%%MatrixMarket", StringComparison.OrdinalIgnoreCase))
            {
                return ReadMarket(lines, first.ToString(), path);
            }
        }

        using var table = new TextTable(InputFile.OpenText(path, notices), path, [], numeric: true);
        return ReadDense(table);
    }

    private static Matrix ReadDense(TextTable table)
    {
        int width = table.Columns.Count, skip = table.HasHeadings && table.Columns[0] == "" ? 1 : 0, rows = 0;
        List<string> labels = [];
        Matrix? matrix = null;
        for (; table.MoveNext(); rows++)
        {
            skip = rows == 0 && !table.Text(0).IsEmpty && !Numbers.TryParse(table.Text(0), decimalComma: true, out _) ? 1 : skip;
            labels.Add(table.Text(0).ToString());

            matrix ??= new Matrix(table.Name, width - skip, width - skip);
            for (int column = 0; column < matrix.Size && rows < matrix.Size; column++)
            {
                matrix.Add(rows, column, column == rows && table.Text(column + skip) is "" or "-" ? 0 : table.Number(column + skip));
            }
        }

        matrix = rows == matrix?.Size ? matrix : new Matrix(table.Name, rows, width - skip);
        matrix.Labels = skip == 1 ? labels : table.HasHeadings ? table.Columns : null;
        return skip == 0 || !table.HasHeadings || labels.SequenceEqual(table.Columns.Skip(1), StringComparer.OrdinalIgnoreCase)
            ? matrix
            : throw InputException.Because($"{table.Name}: the rows and the columns must name the same states in the same order");
    }

    private static Matrix ReadMarket(LineReader lines, string header, string path)
    {
        if (MarketHeader.Match(header) is not { Success: true } kind)
        {
            throw InputException.Because($"{path}:{lines.Number}: a rate matrix must be a real or integer matrix, general or symmetric");
        }

        bool sparse = kind.Groups[1].Value[0] is 'c' or 'C', symmetric = kind.Groups[2].Value[0] is 's' or 'S';
        var fields = new Fields();
        InputException Fault(string cause) => InputException.Because($"{path}:{lines.Number}: {cause}");
        double Number(int i) => Numbers.TryParse(fields[i], decimalComma: true, out double value) ? value : throw Fault($"value {i + 1} is not a number");
        long Whole(int i, long least, long most) => Number(i) is var x && double.IsInteger(x) && x >= least && x <= most ? (long)x : throw Fault($"value {i + 1} must be a whole number from {least} to {most}");
        bool Next(int count)
        {
            while (lines.TryRead(out var line))
            {
                if (!Layout.IsComment(line.Span, numeric: true) && (!fields.Split(line, Fields.Blanks) || fields.Count > 0))
                {
                    return fields.Count == count ? true : throw Fault($"expected {count} values in the line");
                }
            }

            return false;
        }

        var matrix = Next(sparse ? 3 : 2) ? new Matrix(path, Whole(0, 0, int.MaxValue), Whole(1, 0, int.MaxValue)) : throw Fault("the size line is missing");
        long size = matrix.Size, promised = sparse ? Whole(2, 0, size * size) : symmetric ? size * (size + 1) / 2 : size * size, read = 0;
        for (long row = 0, column = 0; Next(sparse ? 3 : 1) && ++read <= promised;)
        {
            (row, column) = sparse ? (Whole(0, 1, size) - 1, Whole(1, 1, size) - 1) : (row, column);
            matrix.Add((int)row, (int)column, Number(sparse ? 2 : 0));
            matrix.Add((int)column, (int)row, symmetric && row != column ? Number(sparse ? 2 : 0) : 0);
            (row, column) = row + 1 < size ? (row + 1, column) : (symmetric ? column + 1 : 0, column + 1);
        }

        return read == promised ? matrix : throw Fault($"the size line promises {promised} entries, but the file has {(read > promised ? "more" : read)}");
    }

    private static Matrix ReadNumPy(FileStream stream, byte[] start, string path)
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
