namespace FastTrr.IO.Tables.TextFormats;

/// <summary>What a line among the rows means, if it is no row.</summary>
internal enum Aside
{
    /// <summary>Nothing that its format knows of.</summary>
    Unknown,

    /// <summary>A message of the program that wrote the file.</summary>
    Message,

    /// <summary>Headings other than the table's, as after a restart.</summary>
    OtherHeadings,

    /// <summary>The mark that ends a table.</summary>
    End,
}

/// <summary>The rules of one kind of text file: where its table begins, what the columns are, where it ends.</summary>
internal abstract class TextFormat
{
    private static readonly TextFormat[] Announced =
        [new Gromacs(), new Plumed(), new LammpsAverages(), new LammpsLog(), new AxonText()];

    public static TextFormat Plain { get; } = new PlainTable();

    /// <summary>As the user would call it.</summary>
    public abstract string Name { get; }

    /// <summary>The format that a file announces above its first row of numbers, or else the plain table.</summary>
    public static TextFormat Of(PreviewedLines lines)
    {
        string[] top = [.. lines.Preview.TakeWhile(line => !NumberRows.IsDataRow(line))];
        return Announced.FirstOrDefault(format => top.Any(format.IsAnnouncedBy)) ?? Plain;
    }

    /// <summary>Null if the table cannot be found.</summary>
    public abstract Layout? FindLayout(PreviewedLines lines, TableRequest request, Remarks remarks);

    /// <summary>Judges a comment, or a line of text, among the rows.</summary>
    public virtual Aside Judge(string line, Layout layout) => Aside.Unknown;

    /// <summary>Whether another table follows the end of the first. Reads no further than its first line.</summary>
    public virtual bool HasAnotherTable(IEnumerable<string> rest, TableRequest request) =>
        rest.Any(NumberRows.IsDataRow);

    protected abstract bool IsAnnouncedBy(string line);

    /// <summary>The index of the last comment above the rows that passes a test, or −1.</summary>
    protected static int LastComment(PreviewedLines lines, Predicate<string> test) => lines.Preview
        .TakeWhile(line => Comments.IsComment(line, numeric: true))
        .ToList()
        .FindLastIndex(test);

    /// <summary>
    /// The layout under headings in a comment, with whatever separator the rows have. Null if text stands above the
    /// rows, since someone has then made a plain table of the file.
    /// </summary>
    protected static Layout? LayoutBelowComment(PreviewedLines lines, int index, string[] headings)
    {
        string? first = lines.Preview.FirstOrDefault(line => !Comments.IsComment(line, numeric: true));
        if (first is not null && !Cells.StartsLikeNumber(first.AsSpan().TrimStart()))
        {
            return null;
        }

        return Layout.Below(index, headings, NumberRows.FindLayout(lines)?.Separator ?? Fields.Blanks);
    }
}
