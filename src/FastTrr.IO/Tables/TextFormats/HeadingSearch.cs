namespace FastTrr.IO.Tables.TextFormats;

/// <summary>
/// Finds a plain table's headings among its titles and comments: the line that names most of the wanted columns, and
/// that splits as the row below it does.
/// </summary>
internal sealed class HeadingSearch(PreviewedLines lines, TableRequest request)
{
    /// <summary>Null if no line names any wanted column.</summary>
    public Layout? Find()
    {
        Candidate? best = null;
        int rowsInSuccession = 0;
        foreach (var (index, line) in lines.Preview.Index())
        {
            Candidate? candidate = BestReadingOf(index, line);
            if (Beats(candidate, best))
            {
                best = candidate;
                rowsInSuccession = 0;
            }
            else if (!Comments.IsComment(line, request.IsNumeric))
            {
                rowsInSuccession = NumberRows.IsRow(line) ? rowsInSuccession + 1 : 0;
                if (rowsInSuccession == NumberRows.Steady || IsRowOf(best, line))
                {
                    break;
                }
            }
        }

        return best?.Layout;
    }

    /// <summary>Tabs that line headings up leave gaps between them. Such tabs are blanks, not separators.</summary>
    private static bool IsAlignedWithTabs(string[] headings, char separator) =>
        separator == '\t' && headings.Skip(1).Contains("");

    /// <summary>Of several lines that name every wanted column, the one nearest to the rows wins.</summary>
    private bool Beats(Candidate? candidate, Candidate? best)
    {
        if (candidate is null)
        {
            return false;
        }

        return best is null || candidate.Named.Length > best.Named.Length || NamesAll(candidate);
    }

    private bool NamesAll(Candidate candidate) => candidate.Named.Length == request.Wanted.Count;

    /// <summary>Whether a line shows that headings which name every wanted column are the right ones.</summary>
    private bool IsRowOf(Candidate? best, string line)
    {
        if (best is null || !NamesAll(best))
        {
            return false;
        }

        string[] cells = Fields.Of(line, best.Layout.Separator);
        return !request.IsNumeric || best.Named.Any(column => Cells.IsNumber(cells.ElementAtOrDefault(column)));
    }

    /// <summary>The line under the separator with which it names most. Null if it names nothing.</summary>
    private Candidate? BestReadingOf(int index, string line)
    {
        // Most lines are ruled out without being split.
        if (!request.Wanted.Any(name => line.Contains(name.Split('"')[0], StringComparison.OrdinalIgnoreCase)))
        {
            return null;
        }

        string? firstRow = lines.Preview
            .Skip(index + 1)
            .FirstOrDefault(below => !Comments.HasNoCells(below, request.IsNumeric));

        return Fields.Separators
            .Select(separator => Layout.Below(index, Comments.AsHeadings(line, separator), separator))
            .Where(layout => !IsAlignedWithTabs(layout.Headings!, layout.Separator))
            .Select(layout => FittedTo(firstRow, layout))
            .OfType<Layout>()
            .Select(layout => new Candidate(layout, WantedColumnsOf(layout)))
            .Where(candidate => candidate.Named.Length > 0)
            .MaxBy(candidate => candidate.Named.Length);
    }

    private int[] WantedColumnsOf(Layout layout) =>
        [.. request.Wanted.SelectMany(name => Heading.Matches(layout.Headings!, name).Take(1))];

    /// <summary>
    /// The layout under which the first row agrees with the headings, or null if there is none. Headings in a comment
    /// may use another separator than the rows.
    /// </summary>
    private Layout? FittedTo(string? firstRow, Layout layout)
    {
        if (firstRow is null)
        {
            return layout;
        }

        // A lone heading shows no separator.
        foreach (char separator in layout.Width == 1 ? Fields.Separators : [layout.Separator])
        {
            bool hasOneMore = Fields.Of(firstRow, separator).Length == layout.Width + 1;
            if (hasOneMore && NumberRows.HasRowName(firstRow, separator, request.IsNumeric))
            {
                return layout.WithRowNames() with { Separator = separator };
            }
        }

        // A visible separator in both lines is evidence enough, since a row may leave out its last cells.
        int width = Fields.Of(firstRow, layout.Separator).Length;
        bool splitsBoth = layout.Separator != Fields.Blanks && width >= 2 && layout.Width >= 2;
        if (width == layout.Width || splitsBoth)
        {
            return layout;
        }

        foreach (char separator in Fields.Separators)
        {
            if (Fields.Of(firstRow, separator).Length == layout.Width)
            {
                return layout with { Separator = separator };
            }
        }

        return null;
    }

    /// <summary>A possible layout, and the wanted columns that its headings name.</summary>
    private sealed record Candidate(Layout Layout, int[] Named);
}
