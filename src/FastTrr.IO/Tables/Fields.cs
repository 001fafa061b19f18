using System.Runtime.CompilerServices;
using System.Text.RegularExpressions;

namespace FastTrr.IO.Tables;

/// <summary>
/// Splits a line into trimmed fields. CSV libraries do not take runs of blanks as one separator or
/// comments after the data, and simulation programs write both.
/// </summary>
internal sealed partial class Fields
{
    /// <summary>Stands for any run of spaces and tabs.</summary>
    public const char Blanks = ' ';

    /// <summary>In the order in which they are tried. Semicolons come before commas, which may be decimal marks.</summary>
    public static readonly char[] Separators = ['\t', ';', ',', '|', Blanks];

    private (int Start, int Length)[] spans = new (int, int)[16];
    private Memory<char> line;
    private int all;

    /// <summary>The number of fields up to the last one that is not empty.</summary>
    public int Count { get; private set; }

    [GeneratedRegex(@"^#(N/A|NV\b|[A-Z][A-Z/0]{2,7}[!?])")]
    private static partial Regex SpreadsheetError { get; }

    /// <summary>Empty beyond the last field.</summary>
    public ReadOnlySpan<char> this[int index] => index < Count ? line.Span.Slice(spans[index].Start, spans[index].Length) : default;

    public static string[] Of(string text, char separator)
    {
        var fields = new Fields();
        fields.Split(text.ToCharArray(), separator);
        return [.. Enumerable.Range(0, fields.Count).Select(i => fields[i].ToString())];
    }

    /// <summary>A cell such as #N/A looks like a comment, but must not make its row vanish.</summary>
    public static bool IsSpreadsheetError(ReadOnlySpan<char> text) => SpreadsheetError.IsMatch(text);

    /// <summary>Quotes are removed in place. False if one is never closed.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Split(Memory<char> text, char separator)
    {
        (line, all, Count) = (text, 0, 0);
        var chars = text.Span;
        for (int at = 0; at < chars.Length; at++)
        {
            int before = at;
            while (at < chars.Length && IsBlank(chars[at]) && (separator == Blanks || chars[at] != separator))
            {
                at++;
            }

            int start = at, end = at;
            if (at < chars.Length && chars[at] == '#' && (at > before || at == 0 || separator == Blanks) && !IsSpreadsheetError(chars[at..]))
            {
                break;
            }

            if (at < chars.Length && chars[at] == '"' && !Unquote(chars, ref at, ref end))
            {
                return false;
            }

            int rest = at;
            while (at < chars.Length && chars[at] != separator && (chars[at] > '#' || !EndsField(chars, at, separator)))
            {
                at++;
            }

            if (rest > start)
            {
                // Text after the closing quote stays in the field, as in a spreadsheet.
                chars[rest..at].CopyTo(chars[end..]);
            }

            Add(start, chars[start..(end + at - rest)]);
            at -= at < chars.Length && chars[at] == '#' ? 2 : 0;
        }

        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool IsBlank(char c) => c is ' ' or '\t' or '\u00A0' or '\uFEFF' or '\u001A';

    private static bool EndsField(Span<char> chars, int at, char separator) =>
        separator == Blanks ? chars[at] == '\t' : chars[at] == '#' && at > 0 && chars[at - 1] == ' ' && (at + 1 == chars.Length || chars[at + 1] == ' ');

    private static bool Unquote(Span<char> chars, ref int at, ref int end)
    {
        for (at++; at < chars.Length; chars[end++] = chars[at++])
        {
            if (chars[at] == '"' && (++at == chars.Length || chars[at] != '"'))
            {
                return true;
            }
        }

        return false;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Add(int start, Span<char> field)
    {
        int first = 0, length = field.Length;
        for (; length > 0 && IsBlank(field[length - 1]); length--)
        {
        }

        for (; first < length && IsBlank(field[first]); first++)
        {
        }

        if (all == spans.Length)
        {
            Array.Resize(ref spans, 2 * all);
        }

        spans[all++] = (start + first, length - first);
        Count = length > first ? all : Count;
    }
}
