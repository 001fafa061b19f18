using System.Runtime.CompilerServices;
using FastTrr.IO.Text;

namespace FastTrr.IO.Tables;

/// <summary>Tells what a cell of a text table holds.</summary>
internal static class Cells
{
    private static readonly string[] MissingValues = ["NA", "N/A", "null", "None"];

    /// <summary>A cell without a value, as on the diagonal of a rate matrix.</summary>
    public static bool IsGap(ReadOnlySpan<char> cell) => cell is "" or "-";

    public static bool IsNumber(ReadOnlySpan<char> cell) => Numbers.TryParse(cell, decimalComma: true, out _);

    /// <summary>Neither a gap nor a number.</summary>
    public static bool IsLabel(ReadOnlySpan<char> cell) => !IsGap(cell) && !IsNumber(cell);

    /// <summary>A label that does not stand where a number was meant, as NA, #DIV/0!, (1.5) and 2/5 do.</summary>
    public static bool IsWord(ReadOnlySpan<char> cell)
    {
        if (!IsLabel(cell))
        {
            return false;
        }

        string text = cell.ToString();
        bool readsAsWords = text.Any(char.IsLetter) && (!StartsLikeNumber(text) || text.Contains(' '));
        return (readsAsWords || !text.Any(char.IsDigit)) && !IsMissingValue(text);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool StartsLikeNumber(ReadOnlySpan<char> cell) =>
        cell is [(>= '0' and <= '9') or '-' or '+' or '.', ..];

    /// <summary>Whether two or more cells count up from 0 or 1, as pandas and R number what has no name.</summary>
    public static bool CountUp(IReadOnlyList<string> cells)
    {
        bool CountsFrom(int first) => cells.SequenceEqual(Enumerable.Range(first, cells.Count).Select(i => $"{i}"));

        return cells.Count >= 2 && (CountsFrom(0) || CountsFrom(1));
    }

    private static bool IsMissingValue(string cell) =>
        cell.StartsWith('#') || MissingValues.Contains(cell, StringComparer.OrdinalIgnoreCase);
}
