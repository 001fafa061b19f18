using FastTrr.IO.Text;

namespace FastTrr.IO.Tables;

/// <summary>Recognises rows of numbers, for tables whose headings are absent or not known beforehand.</summary>
internal static class NumberRows
{
    /// <summary>The layout that begins at the first row of numbers. Null if there is no such row.</summary>
    public static Layout? FindLayout(IReadOnlyList<string> lines)
    {
        foreach (var (index, line) in lines.Index())
        {
            if (Comments.IsComment(line, numeric: true) || SeparatorOf(line) is not char separator)
            {
                continue;
            }

            string[] firstRow = Fields.Of(line, separator);
            string[] preamble = [.. lines.Take(index)];
            string[]? headings = HeadingsAbove(firstRow, preamble, separator);
            if (headings is null && Gromacs.Recognises(preamble))
            {
                headings = Gromacs.Headings(preamble, firstRow.Length);
            }

            return new Layout(separator, headings, firstRow.Length, FirstRow: index);
        }

        return null;
    }

    public static bool IsRow(string line) => SeparatorOf(line) is not null;

    /// <summary>A cell without a value, as on the diagonal of a rate matrix.</summary>
    public static bool IsGap(ReadOnlySpan<char> cell) => cell is "" or "-";

    /// <summary>A cell that holds a name.</summary>
    public static bool IsLabel(ReadOnlySpan<char> cell) => !IsGap(cell) && !IsNumber(cell);

    private static bool IsNumber(ReadOnlySpan<char> cell) => Numbers.TryParse(cell, decimalComma: true, out _);

    /// <summary>The first separator under which a line is a row of numbers, or null.</summary>
    private static char? SeparatorOf(string line)
    {
        foreach (char separator in Fields.Separators)
        {
            if (AreNumbers(Fields.Of(line, separator)))
            {
                return separator;
            }
        }

        return null;
    }

    /// <summary>Two or more cells that end in a number. They may have gaps, and the first may be a label.</summary>
    private static bool AreNumbers(string[] cells)
    {
        if (cells.Length < 2 || !IsNumber(cells[^1]))
        {
            return false;
        }

        string first = cells[0];
        string[] others = cells[1..];
        if (others.Any(cell => IsLabel(cell)))
        {
            return false;
        }

        if (first == "")
        {
            return !Pandas.CouldBeHeadings(others);
        }

        // A word and a single number is more likely a title, such as "Trap 3".
        return !IsLabel(first) || others.Length >= 2;
    }

    /// <summary>The line directly above the first row, if it is no comment and has a name for each column.</summary>
    private static string[]? HeadingsAbove(string[] firstRow, string[] preamble, char separator)
    {
        if (preamble.Length == 0 || Comments.IsComment(preamble[^1], numeric: true))
        {
            return null;
        }

        string[] headings = Comments.AsHeadings(preamble[^1], separator);
        if (headings.Length == firstRow.Length)
        {
            return headings;
        }

        // A column of labels may go without a heading.
        bool onlyLabelsLackOne = headings.Length == firstRow.Length - 1 && !IsNumber(firstRow[0]);
        return onlyLabelsLackOne ? ["", .. headings] : null;
    }
}
