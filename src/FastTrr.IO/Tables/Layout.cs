namespace FastTrr.IO.Tables;

/// <summary>What the first lines of a text table show: its separator, its headings, and where its rows begin.</summary>
/// <param name="Separator">One of <see cref="Fields.Separators"/>.</param>
/// <param name="Headings">Null if it has none.</param>
/// <param name="Width">The number of columns.</param>
/// <param name="FirstRow">The index of the first line after titles and headings.</param>
internal sealed record Layout(char Separator, string[]? Headings, int Width, int FirstRow)
{
    /// <summary>The headings, or else the default names.</summary>
    public string[] ColumnNames => Headings ?? [.. Enumerable.Range(0, Width).Select(DefaultName)];

    /// <summary>Columns without a heading are called c1, c2, and so on.</summary>
    public static string DefaultName(int column) => $"c{column + 1}";

    /// <summary>Looks for the wanted headings, and failing that for rows of numbers. Null if both fail.</summary>
    public static Layout? Find(IReadOnlyList<string> lines, IReadOnlyList<string> wanted, bool numeric)
    {
        if (!numeric)
        {
            return new HeadingSearch(lines, wanted, numeric).Find();
        }

        // A GROMACS file is not searched for headings, since its titles and axis labels could pass for them.
        if (Gromacs.Recognises(lines))
        {
            return NumberRows.FindLayout(lines);
        }

        return new HeadingSearch(lines, wanted, numeric).Find() ?? NumberRows.FindLayout(lines);
    }

    /// <summary>Whether a comment among the rows announces other columns, as after a restart.</summary>
    public bool IsContradictedBy(string comment)
    {
        if (Headings is null)
        {
            return false;
        }

        string[] names = Comments.AsHeadings(comment, Separator);
        bool hasSameNames = names.Order().SequenceEqual(Headings.Order());
        bool namesColumns = hasSameNames || Plumed.NamesColumns(comment);
        return namesColumns && !names.SequenceEqual(Headings);
    }
}
