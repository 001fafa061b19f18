using System.Text.RegularExpressions;

namespace FastTrr.IO.Tables;

/// <summary>1,500 is one and a half in some countries and fifteen hundred in others. This decides from the file's other numbers, or objects.</summary>
internal sealed partial class DecimalMarks
{
    private (long Line, string Text)? doubtfulPoint, doubtfulComma;
    private bool clearPoint, clearComma;

    /// <summary>Whether further numbers with a point can change nothing.</summary>
    public bool HasSeenEnoughPoints => clearPoint && doubtfulPoint is not null;

    [GeneratedRegex(@"^[+-]?[1-9][0-9]{0,2}[.,][0-9]{3}$")]
    private static partial Regex CouldBeThousands { get; }

    public void Note(ReadOnlySpan<char> number, long line)
    {
        if (number.Length > 4 && number[^4] is '.' or ',' && CouldBeThousands.IsMatch(number))
        {
            (number[^4] == '.' ? ref doubtfulPoint : ref doubtfulComma) ??= (line, number.ToString());
        }
        else
        {
            clearPoint = clearPoint || number.Contains('.');
            clearComma = clearComma || number.Contains(',');
        }
    }

    /// <summary>A number that remains ambiguous. Semicolons between the columns speak for a decimal comma.</summary>
    public (long Line, string Text)? Ambiguous(char separator) =>
        doubtfulComma is not null && (clearPoint || !(clearComma || separator == ';')) ? doubtfulComma
        : clearComma || doubtfulComma is not null || (separator == ';' && !clearPoint) ? doubtfulPoint
        : null;
}
