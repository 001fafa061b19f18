namespace FastTrr.Cli.Display;

/// <summary>Sets text and tables in 80 columns, the same on any screen and in a log.</summary>
internal static class Paragraph
{
    public const int Width = 80;

    private const string Gap = "  ";

    /// <summary>Breaks a line at spaces. A longer word, such as a path, stays whole so that it can be copied.</summary>
    public static IEnumerable<string> Wrap(string line, string indent = "")
    {
        int room = Width - indent.Length;
        while (line.Length > room)
        {
            int space = line.LastIndexOf(' ', room);
            if (space <= 0)
            {
                space = line.IndexOf(' ', room);
            }

            if (space < 0)
            {
                break;
            }

            yield return indent + line[..space];
            line = line[(space + 1)..];
        }

        yield return indent + line;
    }

    /// <summary>
    /// The lines of a table. The columns after the first <paramref name="textColumns"/> hold numbers. If it would be
    /// too wide, each value of the first column stands on a line of its own, above its rows.
    /// </summary>
    public static List<string> Table(string[] headings, string[][] rows, int textColumns)
    {
        string[][] all = [headings, .. rows];
        string[] aligned = Align(all, textColumns);
        List<string> lines = aligned.All(line => line.Length <= Width) ? [.. aligned] : Grouped(all, textColumns);
        int headingLines = lines[0] == aligned[0] ? 1 : 2;
        lines.Insert(headingLines, new string('─', Math.Min(Width, lines.Max(line => line.Length))));
        return lines;
    }

    private static List<string> Grouped(string[][] rows, int textColumns)
    {
        string[] rests = Align([.. rows.Select(row => row[1..])], textColumns - 1);
        List<string> lines = [];
        for (int i = 0; i < rows.Length; i++)
        {
            // Row 0 holds the headings.
            bool startsGroup = i <= 1 || rows[i][0] != rows[i - 1][0];
            if (startsGroup)
            {
                lines.AddRange(Wrap(rows[i][0]));
            }

            lines.AddRange(Wrap(rests[i], indent: Gap));
        }

        return lines;
    }

    private static string[] Align(string[][] rows, int textColumns)
    {
        int[] widths = [.. rows[0].Select((_, column) => rows.Max(row => row[column].Length))];
        string Pad(string cell, int column) =>
            column < textColumns ? cell.PadRight(widths[column]) : cell.PadLeft(widths[column]);

        return [.. rows.Select(row => string.Join(Gap, row.Select(Pad)).TrimEnd())];
    }
}
