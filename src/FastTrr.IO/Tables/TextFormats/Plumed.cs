using System.Text.RegularExpressions;

namespace FastTrr.IO.Tables.TextFormats;

/// <summary>
/// PLUMED's COLVAR files. They name their columns in a line such as <c>#! FIELDS time x y</c>, and again after each
/// restart.
/// </summary>
internal sealed partial class Plumed : TextFormat
{
    public override string Name => "PLUMED";

    [GeneratedRegex(@"^\s*#!\s*FIELDS")]
    private static partial Regex Mark { get; }

    public override Layout? FindLayout(PreviewedLines lines, TableRequest request, Remarks remarks)
    {
        int index = LastComment(lines, IsAnnouncedBy);
        return index < 0 ? null : LayoutBelowComment(lines, index, HeadingsIn(lines[index]!));
    }

    public override Aside Judge(string line, Layout layout)
    {
        bool renames = IsAnnouncedBy(line) && layout.Headings?.SequenceEqual(HeadingsIn(line)) == false;
        return renames ? Aside.OtherHeadings : Aside.Unknown;
    }

    protected override bool IsAnnouncedBy(string line) => Mark.IsMatch(line);

    private static string[] HeadingsIn(string line) => Fields.Of(Mark.Replace(line, ""), Fields.Blanks);
}
