using System.Runtime.CompilerServices;
using System.Text.RegularExpressions;

namespace FastTrr.IO.Tables;

/// <summary>Tells comments from rows.</summary>
internal static partial class Comments
{
    /// <summary>What precedes headings in a comment, as NumPy and MATLAB write them.</summary>
    [GeneratedRegex(@"^\s*[#%]+\s*")]
    private static partial Regex Mark { get; }

    /// <summary>A cell such as #N/A or #DIV/0! looks like a comment, but must not make its row vanish.</summary>
    [GeneratedRegex(@"^#(N/A|NV\b|[A-Z][A-Z/0]{2,7}[!?])")]
    private static partial Regex SpreadsheetError { get; }

    /// <summary>
    /// In a table of numbers, lines that start with @, % or &amp; are comments too. In a table of names they could be
    /// rows.
    /// </summary>
    public static bool IsComment(ReadOnlySpan<char> line, bool numeric)
    {
        var text = line.TrimStart();
        return StartsWithHash(text) || (numeric && text is ['@' or '%' or '&', ..]);
    }

    /// <summary>Whether the text starts with the # of a comment.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool StartsWithHash(ReadOnlySpan<char> text) => text is ['#', ..] && !SpreadsheetError.IsMatch(text);

    /// <summary>A comment, or an empty row as spreadsheets save it: nothing but separators and quotes.</summary>
    public static bool HasNoCells(string line, bool numeric) =>
        IsComment(line, numeric) || line.All(letter => letter == '"' || Fields.Separators.Contains(letter));

    /// <summary>A line read as headings, whether it is a comment or not.</summary>
    public static string[] AsHeadings(string line, char separator) => Fields.Of(Mark.Replace(line, ""), separator);
}
