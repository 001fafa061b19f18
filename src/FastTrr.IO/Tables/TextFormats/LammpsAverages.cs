namespace FastTrr.IO.Tables.TextFormats;

/// <summary>What LAMMPS's <c>fix ave/time</c> writes: a title, and then the headings, both as comments.</summary>
internal sealed class LammpsAverages : TextFormat
{
    /// <summary>The file does not say whether it was averaged.</summary>
    private const string MayBeAveraged =
        "these are \"Time-averaged data\". Unless fix ave/time had Nrepeat = 1, each row is an average "
        + "over time, which biases the responses. Record single instants, as with fix ave/time 100 1 100.";

    public override string Name => "LAMMPS averages";

    public override Layout? FindLayout(PreviewedLines lines, TableRequest request, Remarks remarks)
    {
        int title = LastComment(lines, IsAnnouncedBy);
        if (title >= 0)
        {
            remarks.Note(lines.NumberOf(title), MayBeAveraged);
        }

        int index = LastComment(lines, IsHeadings);
        if (index < 0)
        {
            return null;
        }

        string[] headings = Comments.AsHeadings(lines[index]!, Fields.Blanks);
        if (headings.Contains("Number-of-rows"))
        {
            throw remarks.Fault(
                lines.NumberOf(index), "fix ave/time wrote this in vector mode; only its scalar mode can be read");
        }

        return LayoutBelowComment(lines, index, headings);
    }

    public override Aside Judge(string line, Layout layout)
    {
        bool renames = IsHeadings(line)
            && layout.Headings?.SequenceEqual(Comments.AsHeadings(line, Fields.Blanks)) == false;
        return renames ? Aside.OtherHeadings : Aside.Unknown;
    }

    protected override bool IsAnnouncedBy(string line) =>
        line.StartsWith("# Time-averaged data", StringComparison.Ordinal);

    private static bool IsHeadings(string line) => Comments.AsHeadings(line, Fields.Blanks) is ["TimeStep", _, ..];
}
