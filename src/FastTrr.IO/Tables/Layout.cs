namespace FastTrr.IO.Tables;

/// <summary>What the first lines of a text table show: its separator, its headings, and where its rows begin.</summary>
/// <param name="Separator">One of <see cref="Fields.Separators"/>.</param>
/// <param name="Headings">Null if it has none.</param>
/// <param name="Width">The number of columns.</param>
/// <param name="FirstRow">The index, in the preview, of the first line after titles and headings.</param>
internal sealed record Layout(char Separator, string[]? Headings, int Width, int FirstRow)
{
    /// <summary>Units that stand apart from the headings, by column.</summary>
    public string[] Units { get; init; } = [];

    /// <summary>The column that holds the time if no heading says so.</summary>
    public int? ImpliedTime { get; init; }

    /// <summary>Whether the rows have one cell more than the headings, as R writes it.</summary>
    public bool HasRowNames { get; init; }

    /// <summary>The layout under a line of headings.</summary>
    public static Layout Below(int index, string[] headings, char separator) =>
        new(separator, headings, headings.Length, FirstRow: index + 1);

    /// <summary>Whether the names in a line are this table's headings.</summary>
    public bool IsHeadedBy(string[] names) => Headings?.Skip(HasRowNames ? 1 : 0).SequenceEqual(names) == true;

    /// <summary>The same with a first column that has no heading.</summary>
    public Layout WithRowNames() => this with { Headings = ["", .. Headings!], Width = Width + 1, HasRowNames = true };
}
