namespace FastTrr.IO.Tables;

/// <summary>
/// Finds a table's headings among its titles and comments. Each line is tried with each separator, and scores a point
/// for every wanted column that it names.
/// </summary>
/// <param name="lines">The first lines of the table.</param>
/// <param name="wanted">The names of the columns that will be read.</param>
/// <param name="numeric">Whether the rows are mostly numbers.</param>
internal sealed class HeadingSearch(IReadOnlyList<string> lines, IReadOnlyList<string> wanted, bool numeric)
{
    /// <summary>Null if no line names any wanted column.</summary>
    public Layout? Find()
    {
        Candidate? best = null;
        for (int index = 0; index < lines.Count; index++)
        {
            Candidate? candidate = BestReadingOf(index);
            if (Beats(candidate, best))
            {
                best = candidate;
            }
            else if (RowsBeginAt(lines[index], best))
            {
                break;
            }
        }

        return best?.Layout;
    }

    /// <summary>Tabs that line headings up leave gaps between them. Such tabs are blanks, not separators.</summary>
    private static bool IsAlignedWithTabs(string[] headings, char separator) =>
        separator == '\t' && headings.Skip(1).Contains("");

    /// <summary>Spreadsheets save an empty row as nothing but separators and quotes.</summary>
    private static bool IsEmptyRow(string line) =>
        line.All(letter => letter == '"' || Fields.Separators.Contains(letter));

    /// <summary>
    /// The separator under which the first row agrees with the headings, or null if there is none. Headings in a
    /// comment may use another separator than the rows.
    /// </summary>
    private static char? SeparatorOfRows(string? firstRow, string[] headings, char ofHeadings)
    {
        if (firstRow is null)
        {
            return ofHeadings;
        }

        // A visible separator in both lines is evidence enough, since a row may leave out its last cells.
        int width = Fields.Of(firstRow, ofHeadings).Length;
        bool splitsBoth = ofHeadings != Fields.Blanks && width >= 2 && headings.Length >= 2;
        if (width == headings.Length || splitsBoth)
        {
            return ofHeadings;
        }

        foreach (char separator in Fields.Separators)
        {
            if (Fields.Of(firstRow, separator).Length == headings.Length)
            {
                return separator;
            }
        }

        return null;
    }

    /// <summary>Of several lines that name every wanted column, the one nearest to the rows wins.</summary>
    private bool Beats(Candidate? candidate, Candidate? best)
    {
        if (candidate is null)
        {
            return false;
        }

        return best is null || candidate.Score > best.Score || NamesAll(candidate);
    }

    private bool NamesAll(Candidate candidate) => candidate.Score == wanted.Count;

    /// <summary>Whether a line that is not the headings must be a row, so that no headings can follow it.</summary>
    private bool RowsBeginAt(string line, Candidate? best)
    {
        if (Comments.IsComment(line, numeric))
        {
            return false;
        }

        if (best is null)
        {
            return numeric && NumberRows.IsRow(line);
        }

        return NamesAll(best) || NumberRows.IsRow(line);
    }

    /// <summary>The line's highest score under any separator. Null if it scores nothing.</summary>
    private Candidate? BestReadingOf(int index)
    {
        string? firstRow = lines
            .Skip(index + 1)
            .FirstOrDefault(line => !Comments.IsComment(line, numeric) && !IsEmptyRow(line));

        return Fields.Separators
            .Select(separator => ReadAsHeadings(index, separator, firstRow))
            .OfType<Candidate>()
            .MaxBy(candidate => candidate.Score);
    }

    private Candidate? ReadAsHeadings(int index, char separator, string? firstRow)
    {
        string[] headings = Comments.AsHeadings(lines[index], separator);
        if (IsAlignedWithTabs(headings, separator))
        {
            return null;
        }

        char? rowSeparator = SeparatorOfRows(firstRow, headings, separator);
        if (rowSeparator is null)
        {
            return null;
        }

        var layout = new Layout(rowSeparator.Value, headings, headings.Length, FirstRow: index + 1);
        int score = wanted.Count(name => TableReader.Find(headings, name) >= 0);
        return score > 0 ? new Candidate(layout, score) : null;
    }

    /// <summary>A possible layout, and the number of wanted columns that its headings name.</summary>
    private sealed record Candidate(Layout Layout, int Score);
}
