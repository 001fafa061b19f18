using System.Text.RegularExpressions;

namespace FastTrr.IO.Tables;

/// <summary>
/// 1,500 is one and a half in some countries and fifteen hundred in others. This decides from the file's other
/// numbers, or objects.
/// </summary>
internal sealed partial class DecimalMarks
{
    /// <summary>A thousands mark is the fourth character from the end, before three digits.</summary>
    private const int MarkFromEnd = 4;

    // The first numbers such as 1.500 and 1,500.
    private Doubtful? doubtfulPoint;
    private Doubtful? doubtfulComma;

    // Whether there were numbers such as 0.25 and 0,25, whose mark can only be a decimal mark.
    private bool sawDecimalPoint;
    private bool sawDecimalComma;

    /// <summary>Whether further numbers with a point can change nothing.</summary>
    public bool HasSeenEnoughPoints => sawDecimalPoint && doubtfulPoint is not null;

    [GeneratedRegex(@"^[+-]?[1-9][0-9]{0,2}[.,][0-9]{3}$")]
    private static partial Regex Thousands { get; }

    public void Note(ReadOnlySpan<char> number, long line)
    {
        // Looking at the mark first spares most numbers the regular expression.
        char mark = number.Length > MarkFromEnd ? number[^MarkFromEnd] : default;
        if (mark == '.' && Thousands.IsMatch(number))
        {
            doubtfulPoint ??= new Doubtful(number.ToString(), line);
        }
        else if (mark == ',' && Thousands.IsMatch(number))
        {
            doubtfulComma ??= new Doubtful(number.ToString(), line);
        }
        else
        {
            sawDecimalPoint = sawDecimalPoint || number.Contains('.');
            sawDecimalComma = sawDecimalComma || number.Contains(',');
        }
    }

    /// <summary>
    /// A number that remains ambiguous, or null. A comma needs evidence that it is a decimal mark, whereas a point is
    /// one unless something speaks for commas. Semicolons between the columns do.
    /// </summary>
    public Doubtful? Ambiguous(char separator)
    {
        bool semicolonsSuggestCommas = separator == ';' && !sawDecimalPoint;
        bool commasAreLikely = sawDecimalComma || semicolonsSuggestCommas;
        if (doubtfulComma is null)
        {
            return commasAreLikely ? doubtfulPoint : null;
        }

        bool commasAreDecimal = commasAreLikely && !sawDecimalPoint;
        return commasAreDecimal ? doubtfulPoint : doubtfulComma;
    }

    /// <summary>A number whose mark could be of either kind, and its line.</summary>
    public sealed record Doubtful(string Text, long Line);
}
