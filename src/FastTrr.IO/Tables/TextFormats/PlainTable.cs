using System.Text.RegularExpressions;

namespace FastTrr.IO.Tables.TextFormats;

/// <summary>
/// The last resort: a table that announces nothing. It is found by the headings that are wanted, or failing that by
/// its rows of numbers.
/// </summary>
internal sealed partial class PlainTable : TextFormat
{
    /// <summary>Particle trackers write long names, short names and units under their headings.</summary>
    private const int MostSubheadings = 3;

    public override string Name => "text";

    /// <summary>A row of units shows itself by brackets, or by the unit of its time.</summary>
    [GeneratedRegex(@"^([\(\[].*[\)\]]|[fpnuµμm]?s|sec|seconds|min)$")]
    private static partial Regex SurelyUnit { get; }

    public override Layout? FindLayout(PreviewedLines lines, TableRequest request, Remarks remarks)
    {
        Layout? layout = request.Headings is null ? new HeadingSearch(lines, request).Find() : null;
        if (layout is null && request.IsNumeric)
        {
            layout = NumberRows.FindLayout(lines, isLone: request.Headings?.Count == 1);
            layout = layout is null ? null : WithHeadingsAbove(layout, lines, request);
        }

        if (layout is null)
        {
            return null;
        }

        NoteNumbersAbove(layout, lines, request, remarks);
        if (layout.HasRowNames)
        {
            remarks.Note(
                lines.NumberOf(layout.FirstRow), "the rows have one cell more than the headings; the first is a name.");
        }

        return layout.Headings is null ? layout : BelowSubheadings(layout, lines, request, remarks);
    }

    /// <summary>A line announces other columns if it has most of the headings, or half and the first.</summary>
    public override Aside Judge(string line, Layout layout)
    {
        if (layout.Headings is not { } headings)
        {
            return Aside.Unknown;
        }

        string[] names = Comments.AsHeadings(line, layout.Separator);
        if (names.Length < 2)
        {
            names = Comments.AsHeadings(line, Fields.Blanks);
        }

        int shared = names.Intersect(headings).Count();
        bool isAlike = 2 * shared > Math.Max(names.Length, headings.Length);
        bool startsAlike = names.Length == headings.Length && 2 * shared == names.Length && names[0] == headings[0];
        bool areHeadings = (isAlike || startsAlike) && names.All(name => name == "" || Cells.IsWord(name));
        return areHeadings && !layout.IsHeadedBy(names) ? Aside.OtherHeadings : Aside.Unknown;
    }

    protected override bool IsAnnouncedBy(string line) => false;

    /// <summary>The headings are the line above the rows, or above their units, if it names each column.</summary>
    private static Layout WithHeadingsAbove(Layout rows, PreviewedLines lines, TableRequest request)
    {
        Layout found = rows;
        int highest = Math.Max(0, rows.FirstRow - 1 - MostSubheadings);
        for (int index = rows.FirstRow - 1; index >= highest; index--)
        {
            string line = lines[index]!;
            if (Comments.IsComment(line, numeric: true))
            {
                break;
            }

            var above = Layout.Below(index, Fields.Of(line, rows.Separator), rows.Separator);
            bool isNearest = found.Headings is null;
            if (isNearest && above.Width + 1 == rows.Width && HasRowName(rows, lines, request))
            {
                return above.WithRowNames();
            }

            // A matrix, of which no column is wanted by name, has no units; its states may be called s or (0,1).
            bool isAboveUnits = !isNearest && request.Wanted.Count > 0 && AreUnits(found.Headings!);
            if (above.Width != rows.Width || !(isNearest || isAboveUnits))
            {
                break;
            }

            found = above;
        }

        return found;
    }

    /// <summary>Whoever asks for c2 by its position takes the line above for a title.</summary>
    private static bool HasRowName(Layout rows, PreviewedLines lines, TableRequest request)
    {
        string row = lines[rows.FirstRow]!;
        bool asksByPosition = request.Headings is not null || request.Wanted.Any(Heading.IsDefault);
        return Cells.IsLabel(Fields.Of(row, rows.Separator)[0])
            || (!asksByPosition && NumberRows.HasRowName(row, rows.Separator, numeric: true));
    }

    private static bool AreUnits(string[] cells) =>
        cells.Any(SurelyUnit.IsMatch) || cells.All(cell => Cells.IsGap(cell));

    private static bool AreSubheadings(string[] cells, Layout layout, TableRequest request)
    {
        if (cells.Length == 0 || cells.Length > layout.Width || cells.Any(cell => Cells.IsNumber(cell)))
        {
            return false;
        }

        // A table of names may have no numbers at all, but each of its rows has the first name that is wanted.
        if (!request.IsNumeric)
        {
            int[] nameColumns = Heading.Matches(layout.Headings!, request.Wanted[0]);
            return nameColumns is [int column] && Cells.IsGap(cells.ElementAtOrDefault(column));
        }

        // In a row with a name, and NA or 2/5 for each number, the name is the only word.
        return AreUnits(cells) || cells.Skip(cells.Length > 1 ? 1 : 0).Any(cell => Cells.IsWord(cell));
    }

    /// <summary>Passes over rows of further names and of units, and keeps the units.</summary>
    private static Layout BelowSubheadings(Layout layout, PreviewedLines lines, TableRequest request, Remarks remarks)
    {
        for (int count = 0; count < MostSubheadings && lines[layout.FirstRow] is string line; count++)
        {
            string[] cells = Fields.Of(line, layout.Separator);
            if (!AreSubheadings(cells, layout, request))
            {
                break;
            }

            string meaning = AreUnits(cells) ? "read as units" : "skipped as further headings";
            remarks.Note(lines.NumberOf(layout.FirstRow), $"this row has no numbers, and was {meaning}.");
            layout = layout with
            {
                FirstRow = layout.FirstRow + 1,
                Units = AreUnits(cells) ? [.. cells.Select(cell => cell.Trim('(', ')', '[', ']', '-'))] : layout.Units,
            };
        }

        return layout;
    }

    /// <summary>Numbers in a preamble are usually settings, but could be rows.</summary>
    private static void NoteNumbersAbove(Layout layout, PreviewedLines lines, TableRequest request, Remarks remarks)
    {
        int preamble = layout.Headings is null ? layout.FirstRow : layout.FirstRow - 1;
        for (int index = 0; index < preamble; index++)
        {
            if (NumberRows.IsDataRow(lines[index]!))
            {
                string note = $"these numbers stand above the table, and were skipped{request.HowToPlace}.";
                remarks.Note(lines.NumberOf(index), note);
            }
        }
    }
}
