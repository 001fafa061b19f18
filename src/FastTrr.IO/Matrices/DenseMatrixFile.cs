using FastTrr.IO.Tables;
using FastTrr.IO.Text;

namespace FastTrr.IO.Matrices;

/// <summary>A matrix as a plain table. The states may be named above the columns, before the rows, or both.</summary>
internal static class DenseMatrixFile
{
    public static Matrix Read(string path, ICollection<string> notices)
    {
        using var table = Open(path, notices);
        if (HasNumbersForHeadings(path, notices))
        {
            table.MoveNext();
        }

        // A table without rows would not have opened.
        table.MoveNext();
        bool hasEmptyCorner = table.HasHeadings && table.Columns[0] == "";
        bool hasRowLabels = hasEmptyCorner || NumberRows.IsLabel(table.Text(0));
        int labelColumns = hasRowLabels ? 1 : 0;
        int size = table.Columns.Count - labelColumns;

        var matrix = new Matrix(path, size, size);
        List<string> firstCells = [];
        do
        {
            // Rows beyond the square are only counted, for the message.
            int row = firstCells.Count;
            if (row < size)
            {
                ReadRow(table, labelColumns, matrix, row);
            }

            firstCells.Add(table.Text(0).ToString());
        }
        while (table.MoveNext());

        Matrix.CheckShape(path, rows: firstCells.Count, columns: size);
        matrix.Labels = StateNames(table, rowLabels: hasRowLabels ? firstCells : null);
        return matrix;
    }

    private static TextTable Open(string path, ICollection<string> notices) =>
        new(InputFile.OpenText(path, notices), path, wanted: [], numeric: true);

    /// <summary>A first row of 0, 1, 2, … may be rates or headings. Only one row too many shows which.</summary>
    private static bool HasNumbersForHeadings(string path, ICollection<string> notices)
    {
        using var table = Open(path, notices);
        if (table.HasHeadings || !table.MoveNext())
        {
            return false;
        }

        string[] firstRow = [.. Enumerable.Range(0, table.Columns.Count).Select(i => table.Text(i).ToString())];
        if (!Pandas.CouldBeHeadings(firstRow))
        {
            return false;
        }

        int furtherRows = 0;
        while (table.MoveNext())
        {
            furtherRows++;
        }

        return furtherRows == table.Columns.Count;
    }

    private static void ReadRow(TextTable table, int labelColumns, Matrix matrix, int row)
    {
        for (int column = 0; column < matrix.Size; column++)
        {
            int cell = labelColumns + column;
            bool isEmptyDiagonal = column == row && NumberRows.IsGap(table.Text(cell));
            matrix.Add(row, column, isEmptyDiagonal ? 0 : table.Number(cell));
        }
    }

    private static IReadOnlyList<string>? StateNames(TextTable table, List<string>? rowLabels)
    {
        if (!table.HasHeadings)
        {
            return rowLabels;
        }

        if (rowLabels is null)
        {
            return table.Columns;
        }

        if (!rowLabels.SequenceEqual(table.Columns.Skip(1), StringComparer.OrdinalIgnoreCase))
        {
            throw InputException.Because(
                $"{table.Name}: the rows and the columns must name the same states in the same order");
        }

        return rowLabels;
    }
}
