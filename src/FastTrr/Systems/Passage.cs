using System.Globalization;

namespace FastTrr.Systems;

/// <summary>A part of what <c>fasttrr check</c> prints: a line of plain text, perhaps with a table below it.</summary>
/// <param name="Text">The line, or the table's caption.</param>
internal sealed record Passage(string Text)
{
    /// <summary>Empty if there is no table.</summary>
    public string[] Headings { get; init; } = [];

    /// <summary>Only the first screenful is printed, so a long table should be lazy.</summary>
    public IEnumerable<string[]> Rows { get; init; } = [];

    /// <summary>How many columns hold names. Those after them hold numbers.</summary>
    public int TextColumns { get; init; } = 1;

    /// <summary>A number with enough digits to compare it with the input.</summary>
    public static string Cell(double value) => value.ToString("g6", CultureInfo.InvariantCulture);
}
