namespace FastTrr.IO.Tables;

/// <summary>pandas heads unnamed columns with their numbers, so its headings look like a row.</summary>
internal static class Pandas
{
    /// <summary>Whether two or more cells count up from 0 or 1.</summary>
    public static bool CouldBeHeadings(IReadOnlyList<string> cells)
    {
        bool CountsFrom(int first) => cells.SequenceEqual(Enumerable.Range(first, cells.Count).Select(i => $"{i}"));

        return cells.Count >= 2 && (CountsFrom(0) || CountsFrom(1));
    }
}
