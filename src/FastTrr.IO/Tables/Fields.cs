using System.Runtime.CompilerServices;

namespace FastTrr.IO.Tables;

/// <summary>
/// Splits a line into trimmed fields. CSV libraries do not take runs of blanks as one separator or
/// comments after the data, and simulation programs write both.
/// </summary>
internal sealed class Fields
{
    /// <summary>Stands for any run of spaces and tabs.</summary>
    public const char Blanks = ' ';

    private const char Quote = '"';
    private const char NoBreakSpace = '\u00A0';
    private const char ByteOrderMark = '\uFEFF';
    private const char DosEndOfFile = '\u001A';

    /// <summary>
    /// In the order in which they are tried. Semicolons come before commas, which may be decimal marks.
    /// </summary>
    public static readonly char[] Separators = ['\t', ';', ',', '|', Blanks];

    private Memory<char> line;
    private Extent[] extents = new Extent[16];
    private int countWithEmpty;

    /// <summary>The number of fields up to the last one that is not empty.</summary>
    public int Count { get; private set; }

    /// <summary>Empty beyond the last field.</summary>
    public ReadOnlySpan<char> this[int index] =>
        index < Count ? line.Span.Slice(extents[index].Start, extents[index].Length) : default;

    public static string[] Of(string text, char separator)
    {
        var fields = new Fields();
        fields.Split(text.ToCharArray(), separator);
        return fields.ToArray();
    }

    public string[] ToArray() => [.. Enumerable.Range(0, Count).Select(i => this[i].ToString())];

    /// <summary>Quotes are removed in place. False if one is never closed.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Split(Memory<char> text, char separator)
    {
        line = text;
        countWithEmpty = 0;
        Count = 0;

        var chars = text.Span;
        int next = 0;
        while (next < chars.Length)
        {
            int start = SkipBlanks(chars, next, separator);

            // Directly after a separator, as in a,#b, a # is part of a name.
            bool followsBlank = start > next || separator == Blanks;
            if ((followsBlank || start == 0) && Comments.StartsWithHash(chars[start..]))
            {
                break;
            }

            bool isQuoted = start < chars.Length && chars[start] == Quote;
            int end = isQuoted ? TakeQuoted(chars, start, separator) : TakePlain(chars, start, separator);
            if (end < 0)
            {
                return false;
            }

            bool commentFollows = end < chars.Length && chars[end] == '#';
            if (commentFollows)
            {
                break;
            }

            next = end + 1;
        }

        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool IsBlank(char letter) => letter is ' ' or '\t' or NoBreakSpace or ByteOrderMark or DosEndOfFile;

    /// <summary>A tab that is the separator is not skipped, since it may close an empty field.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int SkipBlanks(Span<char> chars, int at, char separator)
    {
        while (at < chars.Length && IsBlank(chars[at]) && (separator == Blanks || chars[at] != separator))
        {
            at++;
        }

        return at;
    }

    /// <summary>The position of the next separator or comment, or the end of the line.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int FindEnd(Span<char> chars, int at, char separator)
    {
        while (at < chars.Length && chars[at] != separator)
        {
            // Digits and letters come after # in ASCII, so one comparison lets nearly every character pass.
            if (chars[at] <= '#' && AlsoEndsField(chars, at, separator))
            {
                break;
            }

            at++;
        }

        return at;
    }

    /// <summary>Between blanks a tab ends a field too. Otherwise a # that stands alone does.</summary>
    private static bool AlsoEndsField(Span<char> chars, int at, char separator)
    {
        if (separator == Blanks)
        {
            return chars[at] == '\t';
        }

        bool spaceBefore = at > 0 && chars[at - 1] == ' ';
        bool spaceAfter = at + 1 == chars.Length || chars[at + 1] == ' ';
        return chars[at] == '#' && spaceBefore && spaceAfter;
    }

    /// <summary>Adds a field without quotes, and returns where it ends.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int TakePlain(Span<char> chars, int start, char separator)
    {
        int end = FindEnd(chars, start, separator);
        AddTrimmed(chars, start, end);
        return end;
    }

    /// <summary>
    /// Adds a field that opens with a quote, moving its text left over the quotes. Returns where the field ends in the
    /// line, or −1 if the quote is never closed.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int TakeQuoted(Span<char> chars, int start, char separator)
    {
        int write = start;
        for (int read = start + 1; read < chars.Length; read++)
        {
            if (chars[read] == Quote)
            {
                read++;
                bool isDoubled = read < chars.Length && chars[read] == Quote;
                if (!isDoubled)
                {
                    // Text after the closing quote stays in the field, as in a spreadsheet.
                    int end = FindEnd(chars, read, separator);
                    var tail = chars[read..end];
                    tail.CopyTo(chars[write..]);
                    AddTrimmed(chars, start, write + tail.Length);
                    return end;
                }
            }

            chars[write] = chars[read];
            write++;
        }

        return -1;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void AddTrimmed(Span<char> chars, int start, int end)
    {
        while (end > start && IsBlank(chars[end - 1]))
        {
            end--;
        }

        while (start < end && IsBlank(chars[start]))
        {
            start++;
        }

        if (countWithEmpty == extents.Length)
        {
            Array.Resize(ref extents, 2 * extents.Length);
        }

        extents[countWithEmpty] = new Extent(start, end - start);
        countWithEmpty++;
        if (end > start)
        {
            Count = countWithEmpty;
        }
    }

    /// <summary>Where a field lies in the line.</summary>
    private readonly record struct Extent(int Start, int Length);
}
