namespace FastTrr.IO.Tables;

/// <summary>What the reader of a text table knows about it beforehand.</summary>
/// <param name="Wanted">Names by which to recognise the headings.</param>
/// <param name="IsNumeric">Whether the rows are mostly numbers, so that the table can do without headings.</param>
internal sealed record TableRequest(IReadOnlyList<string> Wanted, bool IsNumeric)
{
    /// <summary>Names that replace the file's own, for a table of numbers.</summary>
    public IReadOnlyList<string>? Headings { get; init; }

    /// <summary>Lines before this one are no part of the table.</summary>
    public long FirstLine { get; init; } = 1;

    /// <summary>Nor are lines after this one.</summary>
    public long LastLine { get; init; } = long.MaxValue;

    /// <summary>Whether it could be a program's output. A table of names is not, nor is a matrix.</summary>
    public bool MayBeRecorded => IsNumeric && (Wanted.Count > 0 || Headings is not null);

    /// <summary>The end of a message about where the table lies: the keys that would settle it, if any.</summary>
    public string HowToPlace { get; init; } = "";
}
