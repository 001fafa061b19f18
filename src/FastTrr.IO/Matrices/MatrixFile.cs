using FastTrr.IO.Tables;
using FastTrr.IO.Text;

namespace FastTrr.IO.Matrices;

/// <summary>Reads a square matrix from dense text, MatrixMarket or NumPy's .npy. The content decides which, not the name.</summary>
internal static class MatrixFile
{
    public static Matrix Read(string path, ICollection<string> notices)
    {
        using (var stream = InputFile.OpenBytes(path, InputFile.LargestModel))
        {
            byte[] start = new byte[12];
            if (stream.ReadAtLeast(start, start.Length, throwOnEndOfStream: false) == start.Length && start is [0x93, .. var rest] && rest.AsSpan().StartsWith("NUMPY"u8))
            {
                return NumPyFile.Read(stream, start, path);
            }
        }

        using var lines = new LineReader(InputFile.OpenText(path, []), path);
        while (lines.TryRead(out var line) && line.Span.Trim() is var first && (first.IsEmpty || first[0] is '%' or '#'))
        {
            if (first.StartsWith("%%MatrixMarket", StringComparison.OrdinalIgnoreCase))
            {
                return MatrixMarketFile.Read(lines, first.ToString(), path);
            }
        }

        // A first row of 0, 1, 2, … may be rates or headings. Only one row too many shows that it was headings.
        TextTable Open() => new(InputFile.OpenText(path, notices), path, [], numeric: true);
        using var table = Open();
        return ReadDense(table, HasCountingHeadings(Open()));
    }

    private static bool HasCountingHeadings(TextTable opened)
    {
        using var table = opened;
        int rows = 0;
        bool counts = !table.HasHeadings && table.MoveNext() && Layout.Counts([.. table.Columns.Select((_, i) => table.Text(i).ToString())]);
        while (counts && table.MoveNext())
        {
            rows++;
        }

        return counts && rows == table.Columns.Count;
    }

    private static Matrix ReadDense(TextTable table, bool skipFirstRow)
    {
        int width = table.Columns.Count, skip = table.HasHeadings && table.Columns[0] == "" ? 1 : 0, rows = 0;
        List<string> labels = [];
        Matrix? matrix = null;
        for (_ = skipFirstRow && table.MoveNext(); table.MoveNext(); rows++)
        {
            skip = rows == 0 && table.Text(0) is not ("" or "-") && !Numbers.TryParse(table.Text(0), decimalComma: true, out _) ? 1 : skip;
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
}
