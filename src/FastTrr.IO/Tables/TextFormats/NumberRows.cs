using FastTrr.IO.Text;

namespace FastTrr.IO.Tables.TextFormats;

/// <summary>Recognises rows of numbers, for tables whose headings are absent or not known beforehand.</summary>
internal static class NumberRows
{
    /// <summary>No preamble has this many lines of numbers in succession, so by then the table has begun.</summary>
    public const int Steady = 20;

    /// <summary>The layout, without headings, that begins at the first row. Null if there is no such row.</summary>
    /// <param name="lines">The file.</param>
    /// <param name="isLone">Whether it is known to have one column, so that a comma is a decimal mark.</param>
    public static Layout? FindLayout(PreviewedLines lines, bool isLone = false)
    {
        int? firstLone = null;
        int? firstFlawed = null;
        int loneNumbers = 0;
        foreach (var (index, line) in lines.Preview.Index())
        {
            if (Comments.IsComment(line, numeric: true))
            {
                continue;
            }

            char? separator = isLone ? null : SeparatorOf(line, AreNumbers);
            if (separator is not null)
            {
                return FromFirstRow(lines, index, separator.Value);
            }

            if (IsLoneNumber(line))
            {
                firstLone ??= index;
                loneNumbers++;
            }
            else if (firstFlawed is null && SeparatorOf(line, AreMostlyNumbers) is not null)
            {
                firstFlawed = index;
            }

            if (loneNumbers == Steady)
            {
                break;
            }
        }

        if (firstFlawed is int row && loneNumbers < 2)
        {
            return FromFirstRow(lines, row, SeparatorOf(lines[row]!, AreMostlyNumbers)!.Value);
        }

        return firstLone is null ? null : new Layout('\t', Headings: null, Width: 1, firstLone.Value);
    }

    /// <summary>Whether a line is one or more numbers, perhaps after a label.</summary>
    public static bool IsRow(string line) => IsLoneNumber(line) || SeparatorOf(line, AreNumbers) is not null;

    /// <summary>The same without a label, so that no sentence passes.</summary>
    public static bool IsDataRow(string line) => Cells.StartsLikeNumber(line.AsSpan().TrimStart()) && IsRow(line);

    /// <summary>
    /// Whether a row's extra cell is its name, as R writes it: in quotes, or counting from 1. Between commas it could
    /// also come from a decimal comma.
    /// </summary>
    public static bool HasRowName(string row, char separator, bool numeric)
    {
        string first = Fields.Of(row, separator)[0];
        if (row.TrimStart().StartsWith('"'))
        {
            return numeric || first.All(char.IsAsciiDigit);
        }

        return separator != ',' && first == "1";
    }

    private static bool IsLoneNumber(string line) =>
        Fields.Of(line, Fields.Blanks) is [string cell] && Cells.IsNumber(cell);

    /// <summary>Rows with a bad cell just above a good one are rows too, and must not pass for titles.</summary>
    private static Layout FromFirstRow(PreviewedLines lines, int index, char separator)
    {
        string[] CellsAt(int line) => lines[line] is string text && !Comments.IsComment(text, numeric: true)
            ? Fields.Of(text, separator)
            : [];

        string[] cells = CellsAt(index);
        bool IsInTable(int line) => line >= 0 && CellsAt(line).Length == cells.Length;

        // A line such as "time,1,2,3" is headings if the rows below it have no labels.
        bool headsNumbers = Cells.IsWord(cells[0]) && Cells.IsNumber(CellsAt(index + 1).FirstOrDefault());
        if (headsNumbers && !IsInTable(index - 1) && Rise(cells[1..]))
        {
            return new Layout(separator, Headings: null, cells.Length, FirstRow: index + 1);
        }

        // With a word among its numbers a line could be the headings, unless there is another above it.
        bool IsDirtyRow(int line) => IsInTable(line - 1) && CellsAt(line)[0] != "" && AreMostlyNumbers(CellsAt(line));
        while (IsInTable(index - 1) && (AreFlawedNumbers(CellsAt(index - 1)) || IsDirtyRow(index - 1)))
        {
            index--;
        }

        return new Layout(separator, Headings: null, cells.Length, FirstRow: index);
    }

    /// <summary>Whether the cells are numbers that rise from zero or more, as no row of rates does.</summary>
    private static bool Rise(string[] cells)
    {
        static double ValueOf(string cell) =>
            Numbers.TryParse(cell, decimalComma: true, out double value) ? value : double.NaN;

        double[] values = [.. cells.Select(ValueOf)];
        return values[0] >= 0 && values.Zip(values.Skip(1), (last, next) => next > last).All(rises => rises);
    }

    /// <summary>The first separator under which a line's cells pass a test, or null.</summary>
    private static char? SeparatorOf(string line, Func<string[], bool> test)
    {
        foreach (char separator in Fields.Separators)
        {
            if (test(Fields.Of(line, separator)))
            {
                return separator;
            }
        }

        return null;
    }

    /// <summary>Two or more cells that end in a number. They may have gaps, and the first may be a label.</summary>
    private static bool AreNumbers(string[] cells)
    {
        if (cells.Length < 2 || !Cells.IsNumber(cells[^1]))
        {
            return false;
        }

        string first = cells[0];
        string[] others = cells[1..];
        if (others.Any(cell => Cells.IsLabel(cell)))
        {
            return false;
        }

        if (first == "")
        {
            return !Cells.CountUp(others);
        }

        // A word and a single number is more likely a title, such as "Trap 3".
        return !Cells.IsLabel(first) || others.Length >= 2;
    }

    /// <summary>Enough for a message about the cell that is none, if no better row is found.</summary>
    private static bool AreMostlyNumbers(string[] cells)
    {
        int numbers = cells.Count(cell => Cells.StartsLikeNumber(cell) && !cell.Contains(' '));
        return numbers >= 2 && 2 * numbers >= cells.Length;
    }

    /// <summary>Some numbers, and something like NA or 2/5, but no word except perhaps a label.</summary>
    private static bool AreFlawedNumbers(string[] cells)
    {
        static bool IsFlawed(string cell) => Cells.IsLabel(cell) && !Cells.IsWord(cell);

        return cells.Any(cell => Cells.IsNumber(cell))
            && cells.Any(IsFlawed)
            && !cells.Skip(1).Any(cell => Cells.IsWord(cell));
    }
}
