using System.Text.RegularExpressions;
using FastTrr.IO.Tables;
using FastTrr.IO.Text;

namespace FastTrr.IO.Matrices;

/// <summary>
/// The MatrixMarket format: a header, a line with the size, and a line for each entry. A sparse file gives row, column
/// and value. A dense one gives only the values, column by column. A symmetric one gives one triangle.
/// </summary>
internal sealed partial class MatrixMarketFile
{
    private readonly LineReader lines;
    private readonly string path;
    private readonly bool isSparse;
    private readonly bool isSymmetric;
    private readonly Fields fields = new();

    private MatrixMarketFile(LineReader lines, string path, string header)
    {
        this.lines = lines;
        this.path = path;
        var kind = Header.Match(header);
        if (!kind.Success)
        {
            throw Fault("a rate matrix must be a real or integer matrix, general or symmetric");
        }

        isSparse = kind.Groups["sparse"].Success;
        isSymmetric = kind.Groups["symmetric"].Success;
    }

    [GeneratedRegex(
        """
        ^%%MatrixMarket \s+ matrix
        \s+ ( (?<sparse>coordinate) | array )
        \s+ ( real | double | integer | unsigned-integer )
        \s+ ( general | (?<symmetric>symmetric) )
        \s*$
        """,
        RegexOptions.IgnoreCase | RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex Header { get; }

    private int ValuesPerEntry => isSparse ? 3 : 1;

    /// <summary>Null if the comments at the top of the file hold no MatrixMarket header.</summary>
    public static Matrix? TryRead(string path)
    {
        using var lines = new LineReader(InputFile.OpenText(path, notices: []), path);
        while (lines.TryRead(out var line))
        {
            var text = line.Span.Trim();
            if (text.StartsWith("%%MatrixMarket", StringComparison.OrdinalIgnoreCase))
            {
                return new MatrixMarketFile(lines, path, header: text.ToString()).Read();
            }

            bool isCommentOrEmpty = text.IsEmpty || text[0] is '%' or '#';
            if (!isCommentOrEmpty)
            {
                break;
            }
        }

        return null;
    }

    private Matrix Read()
    {
        if (!NextLine(values: isSparse ? 3 : 2))
        {
            throw Fault("the size line is missing");
        }

        long rows = Whole(field: 0, least: 0, most: int.MaxValue);
        long columns = Whole(field: 1, least: 0, most: int.MaxValue);
        var matrix = new Matrix(path, rows, columns);
        if (isSparse)
        {
            ReadSparse(matrix, promised: Whole(field: 2, least: 0, most: rows * columns));
        }
        else
        {
            ReadDense(matrix, promised: isSymmetric ? rows * (rows + 1) / 2 : rows * columns);
        }

        return matrix;
    }

    private void ReadSparse(Matrix matrix, long promised)
    {
        for (long read = 0; read < promised; read++)
        {
            NextEntry(read, promised);
            int row = (int)Whole(field: 0, least: 1, most: matrix.Size) - 1;
            int column = (int)Whole(field: 1, least: 1, most: matrix.Size) - 1;
            Add(matrix, row, column, Number(field: 2));
        }

        CheckNoMoreEntries(promised);
    }

    private void ReadDense(Matrix matrix, long promised)
    {
        long read = 0;
        for (int column = 0; column < matrix.Size; column++)
        {
            int firstRow = isSymmetric ? column : 0;
            for (int row = firstRow; row < matrix.Size; row++)
            {
                NextEntry(read, promised);
                Add(matrix, row, column, Number(field: 0));
                read++;
            }
        }

        CheckNoMoreEntries(promised);
    }

    private void Add(Matrix matrix, int row, int column, double value)
    {
        double mirrored = isSymmetric && row != column ? value : 0;
        matrix.Add(row, column, value);
        matrix.Add(column, row, mirrored);
    }

    private void NextEntry(long read, long promised)
    {
        if (!NextLine(ValuesPerEntry))
        {
            throw Fault($"the size line promises {promised} entries, but the file has {read}");
        }
    }

    private void CheckNoMoreEntries(long promised)
    {
        if (NextLine(ValuesPerEntry))
        {
            throw Fault($"the size line promises {promised} entries, but the file has more");
        }
    }

    /// <summary>Moves to the next line with content, which must hold so many values. False at the end.</summary>
    private bool NextLine(int values)
    {
        while (lines.TryRead(out var line))
        {
            if (Comments.IsComment(line.Span, numeric: true))
            {
                continue;
            }

            bool quotesAreClosed = fields.Split(line, Fields.Blanks);
            if (quotesAreClosed && fields.Count == 0)
            {
                continue;
            }

            if (fields.Count != values)
            {
                throw Fault($"expected {values} values in the line");
            }

            return true;
        }

        return false;
    }

    private double Number(int field)
    {
        if (!Numbers.TryParse(fields[field], decimalComma: true, out double value))
        {
            throw Fault($"value {field + 1} is not a number");
        }

        return value;
    }

    private long Whole(int field, long least, long most)
    {
        double value = Number(field);
        if (!double.IsInteger(value) || value < least || value > most)
        {
            throw Fault($"value {field + 1} must be a whole number from {least} to {most}");
        }

        return (long)value;
    }

    private InputException Fault(string cause) => InputException.Because($"{path}:{lines.Number}: {cause}");
}
