using System.Text.RegularExpressions;
using FastTrr.Input;
using FastTrr.IO.Tables;
using FastTrr.IO.Text;

namespace FastTrr.IO.Matrices;

/// <summary>A matrix as a plain table. The states may be named above the columns, before the rows, or both.</summary>
internal static partial class DenseMatrixFile
{
    private static readonly TableRequest Request = new(Wanted: [], IsNumeric: true);

    /// <summary>What R puts around the number of a row or column that has no name: V1, X1, [1,] or [,1].</summary>
    [GeneratedRegex(@"^(V|X|\[,?)|,?\]$")]
    private static partial Regex Decoration { get; }

    public static Matrix Read(string path, ICollection<string> notices)
    {
        try
        {
            return ReadTable(path, notices);
        }
        catch (InputException)
        {
            OtherNotations.Refuse(path);
            throw;
        }
    }

    private static Matrix ReadTable(string path, ICollection<string> notices)
    {
        using var table = Open(path, notices);
        if (HasNumbersForHeadings(path))
        {
            table.MoveNext();
        }

        // A table without rows would not have opened.
        table.MoveNext();
        bool hasRowLabels = HasRowLabels(table);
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
        new(InputFile.OpenText(path, notices), path, Request, notices);

    /// <summary>By the first row. Its label may be a number, and its first rate may be a fraction.</summary>
    private static bool HasRowLabels(TextTable table)
    {
        string first = table.Text(0).ToString();
        bool hasCorner = table.HasHeadings && (table.Columns[0] == "" || table.Columns.ElementAtOrDefault(1) == first);
        return (hasCorner && !Cells.IsNumber(table.Columns[0])) || (Cells.IsLabel(first) && !IsFraction(first));
    }

    private static bool IsFraction(string cell) =>
        cell.Split('/') is [string above, string below] && Cells.IsNumber(above) && Cells.IsNumber(below);

    /// <summary>A first row of 0, 1, 2, … may be rates or headings. Only one row too many shows which.</summary>
    private static bool HasNumbersForHeadings(string path)
    {
        using var table = Open(path, notices: []);
        if (table.HasHeadings || !table.MoveNext())
        {
            return false;
        }

        string[] firstRow = [.. Enumerable.Range(0, table.Columns.Count).Select(i => table.Text(i).ToString())];
        if (!Cells.CountUp(firstRow))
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
            bool isEmptyDiagonal = column == row && Cells.IsGap(table.Text(cell));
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

        // Where only one side has names, R numbers the other.
        string[] columnLabels = [.. table.Columns.Skip(1)];
        if (IsNumberingFor(columnLabels, rowLabels))
        {
            return rowLabels[0].StartsWith('[') ? null : rowLabels;
        }

        if (IsNumberingFor(rowLabels, columnLabels))
        {
            return columnLabels;
        }

        foreach (var (index, label) in rowLabels.Index())
        {
            if (!label.Equals(columnLabels[index], StringComparison.OrdinalIgnoreCase))
            {
                throw InputException.Because(
                    $"{table.Name}: the rows and the columns must name the same states in the same order, but row",
                    $"{index + 1} is {Spelling.Quote(label)} and its column {Spelling.Quote(columnLabels[index])}");
            }
        }

        return rowLabels;
    }

    /// <summary>Labels that the other side has too, in another order, are names even if they count up.</summary>
    private static bool IsNumberingFor(IReadOnlyList<string> labels, IReadOnlyList<string> otherSide) =>
        Cells.CountUp([.. labels.Select(label => Decoration.Replace(label, ""))]) && !labels.Intersect(otherSide).Any();
}
