using System.Text.RegularExpressions;

namespace FastTrr.IO.Tables.TextFormats;

/// <summary>
/// GROMACS's .xvg files. Lines that start with @ tell a plotting program what to draw. The first column is the time,
/// and the others are named in lines such as <c>@ s0 legend "x"</c>. An &amp; ends a data set.
/// </summary>
internal sealed partial class Gromacs : TextFormat
{
    public override string Name => "GROMACS";

    [GeneratedRegex("""^@\s*s(?<set>[0-9]{1,4})\s+legend\s+"(?<name>.*)"\s*$""")]
    private static partial Regex Legend { get; }

    /// <summary>A label that lists several units does not match, since it does not say which is whose.</summary>
    [GeneratedRegex("""^@\s*(?<axis>[xy])axis\s+label\s+"[^()]*\((?<unit>[^()]*)\)"\s*$""")]
    private static partial Regex AxisLabel { get; }

    public override Layout? FindLayout(PreviewedLines lines, TableRequest request, Remarks remarks)
    {
        if (NumberRows.FindLayout(lines) is not { } rows)
        {
            return null;
        }

        // Headings that someone has put above the rows make it a plain table.
        string[] preamble = [.. lines.Preview.Take(rows.FirstRow)];
        string above = preamble.LastOrDefault("");
        if (!Comments.IsComment(above, numeric: true) && Fields.Of(above, rows.Separator).Length == rows.Width)
        {
            return null;
        }

        string[] headings = ["t", .. Enumerable.Range(1, rows.Width - 1).Select(Heading.Default)];
        foreach (string line in Enumerable.Reverse(preamble))
        {
            if (LegendIn(line) is { } legend && legend.Column < rows.Width)
            {
                headings[legend.Column] = legend.Name;
            }
        }

        string[] units = [UnitOfAxis("x", preamble), .. Enumerable.Repeat(UnitOfAxis("y", preamble), rows.Width - 1)];
        return rows with { Headings = headings, Units = units };
    }

    public override Aside Judge(string line, Layout layout)
    {
        if (line.Trim() == "&")
        {
            return Aside.End;
        }

        var legend = LegendIn(line);
        bool renames = legend is not null && legend.Name != layout.Headings?.ElementAtOrDefault(legend.Column);
        return renames ? Aside.OtherHeadings : Aside.Unknown;
    }

    protected override bool IsAnnouncedBy(string line) => line.StartsWith('@');

    private static NamedColumn? LegendIn(string line)
    {
        var match = Legend.Match(line);
        if (!match.Success)
        {
            return null;
        }

        int set = int.Parse(match.Groups["set"].ValueSpan, provider: null);
        return new NamedColumn(set + 1, match.Groups["name"].Value);
    }

    private static string UnitOfAxis(string axis, string[] preamble)
    {
        var label = preamble
            .Select(line => AxisLabel.Match(line))
            .FirstOrDefault(match => match.Groups["axis"].Value == axis);
        return label?.Groups["unit"].Value ?? "";
    }

    /// <summary>What a legend says.</summary>
    private sealed record NamedColumn(int Column, string Name);
}
