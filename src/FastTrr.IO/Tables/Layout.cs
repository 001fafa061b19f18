using System.Text.RegularExpressions;
using FastTrr.IO.Text;

namespace FastTrr.IO.Tables;

/// <summary>What the first lines of a text table show: its separator, its headings, and where its rows begin.</summary>
/// <param name="Separator">One of <see cref="Fields.Separators"/>.</param>
/// <param name="Headings">Null if it has none.</param>
/// <param name="Width">The number of columns.</param>
/// <param name="FirstRow">The index of the first line after titles and headings.</param>
internal sealed partial record Layout(char Separator, string[]? Headings, int Width, int FirstRow)
{
    /// <summary>GROMACS names each column after the time in a line such as: @ s0 legend "x".</summary>
    [GeneratedRegex("""^@\s*s([0-9]{1,4})\s+legend\s+"(.*)"\s*$""")]
    private static partial Regex Legend { get; }

    /// <summary>What precedes headings in a comment: # for NumPy and LAMMPS, #! FIELDS for PLUMED.</summary>
    [GeneratedRegex(@"^\s*(#!\s*FIELDS|[#%]+)\s*")]
    private static partial Regex CommentMark { get; }

    /// <summary>In a table of numbers, lines that start with @, % or &amp; are remarks too. In a table of names they could be rows.</summary>
    public static bool IsComment(ReadOnlySpan<char> line, bool numeric) =>
        line.TrimStart() is [var first, ..] text && (first == '#' ? !Fields.IsSpreadsheetError(text) : numeric && first is '@' or '%' or '&');

    /// <summary>Finds the line that names the most of the wanted columns. Null if none names any.</summary>
    public static Layout? ByHeadings(IReadOnlyList<string> lines, IReadOnlyList<string> wanted, bool numeric)
    {
        var (best, bestScore) = ((Layout?)null, 0);
        for (int i = 0; i < lines.Count; i++)
        {
            string? next = lines.Skip(i + 1).FirstOrDefault(line => !IsComment(line, numeric) && line.Any(c => c != '"' && !Fields.Separators.Contains(c)));
            var (layout, score) = Fields.Separators
                .Select(separator => Under(Fields.Of(CommentMark.Replace(lines[i], ""), separator), separator, next, i + 1))
                .Select(found => (found, found?.Headings is { } headings ? wanted.Count(name => TableReader.Find(headings, name) >= 0) : 0))
                .MaxBy(pair => pair.Item2);
            if (score > 0 && (score > bestScore || score == wanted.Count))
            {
                (best, bestScore) = (layout, score);
            }
            else if (best is not null && !IsComment(lines[i], numeric) && (bestScore == wanted.Count || NumericSeparator(lines[i]) is not null))
            {
                break;
            }
            else if (numeric && !IsComment(lines[i], numeric) && NumericSeparator(lines[i]) is not null)
            {
                return null;
            }
        }

        return best;
    }

    /// <summary>Finds the first row of numbers, and takes the line above it for headings if it fits. Null if there is no such row.</summary>
    public static Layout? ByNumbers(IReadOnlyList<string> lines)
    {
        for (int i = 0; i < lines.Count; i++)
        {
            if (!IsComment(lines[i], numeric: true) && NumericSeparator(lines[i]) is { } separator)
            {
                int width = Fields.Of(lines[i], separator).Length;
                string[] above = i > 0 && !lines[i - 1].StartsWith('@') ? Fields.Of(CommentMark.Replace(lines[i - 1], ""), separator) : [];
                bool fits = above.Length == width || (above.Length == width - 1 && !IsNumber(Fields.Of(lines[i], separator)[0]));
                return new Layout(separator, fits && !IsComment(lines[i - 1], numeric: true) ? [.. Enumerable.Repeat("", width - above.Length), .. above] : Legends(lines.Take(i), width), width, i);
            }
        }

        return null;
    }

    /// <summary>Whether a comment among the rows announces other columns than the headings, as after a restart.</summary>
    public bool IsContradictedBy(string comment)
    {
        string[] names = Fields.Of(CommentMark.Replace(comment, ""), Separator);
        bool isHeadings = Headings is not null && (comment.StartsWith("#! FIELDS", StringComparison.Ordinal) || names.Order().SequenceEqual(Headings.Order()));
        return isHeadings && !names.SequenceEqual(Headings!);
    }

    public static bool HasLegends(IReadOnlyList<string> lines) => lines.Any(line => line.StartsWith('@'));

    /// <summary>The layout with these headings, if the next row agrees with them. Headings in a comment may use another separator.</summary>
    private static Layout? Under(string[] headings, char separator, string? next, int firstRow)
    {
        bool Agrees(char candidate) => next is null || Fields.Of(next, candidate).Length is var count
            && (count == headings.Length || (candidate == separator && separator != Fields.Blanks && count >= 2 && headings.Length >= 2));
        bool aligned = separator == '\t' && headings.Skip(1).Contains("");
        return Fields.Separators.Prepend(separator).Where(Agrees).Take(aligned ? 0 : 1)
            .Select(chosen => new Layout(chosen, headings, headings.Length, firstRow)).FirstOrDefault();
    }

    /// <summary>Whether cells count up from 0 or 1, as the headings that pandas gives to unnamed columns do.</summary>
    public static bool Counts(IReadOnlyList<string> cells) => cells is ["0" or "1", _, ..] && cells.Index().All(cell => cell.Item == $"{cell.Index + cells[0][0] - '0'}");

    /// <summary>The separator under which a line is a row of numbers, perhaps with gaps or after a label.</summary>
    private static char? NumericSeparator(string line) => Fields.Separators.Select(separator => (char?)separator).FirstOrDefault(separator =>
        Fields.Of(line, separator!.Value) is { Length: >= 2 } fields && IsNumber(fields[^1]) && fields.Skip(1).All(field => IsNumber(field) || field is "" or "-")
        && (fields[0] == "" ? !Counts(fields[1..]) : fields[0] == "-" || IsNumber(fields[0]) || fields.Length > 2));

    private static bool IsNumber(string field) => Numbers.TryParse(field, decimalComma: true, out _);

    private static string[]? Legends(IEnumerable<string> preamble, int width)
    {
        string[] lines = [.. preamble];
        var legends = lines.Select(line => Legend.Match(line)).Where(match => match.Success).ToLookup(match => match.Groups[1].Value, match => match.Groups[2].Value);
        return HasLegends(lines) ? ["t", .. Enumerable.Range(0, width - 1).Select(set => legends[$"{set}"].FirstOrDefault($"c{set + 2}"))] : null;
    }
}
