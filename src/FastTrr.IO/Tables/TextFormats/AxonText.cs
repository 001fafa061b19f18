namespace FastTrr.IO.Tables.TextFormats;

/// <summary>
/// The Axon Text File of patch-clamp software: "ATF" and a version, the numbers of records and of columns, that many
/// records, and the headings.
/// </summary>
internal sealed class AxonText : TextFormat
{
    private const int LinesAboveRecords = 2;

    public override string Name => "Axon text";

    public override Layout? FindLayout(PreviewedLines lines, TableRequest request, Remarks remarks)
    {
        if (lines[0] is not string first || !IsAnnouncedBy(first) || lines[1] is not string second)
        {
            return null;
        }

        if (Fields.Of(second.Replace(',', ' '), Fields.Blanks) is not [string recordCount, string columnCount]
            || !ushort.TryParse(recordCount, out ushort records)
            || !int.TryParse(columnCount, out int width))
        {
            throw remarks.Fault(lines.NumberOf(1), "expected the numbers of header records and of columns");
        }

        int index = LinesAboveRecords + records;
        string line = lines[index] ?? "";
        char separator = line.Contains('\t') ? '\t' : ',';
        string[] headings = Fields.Of(line, separator);
        if (headings.Length != width || headings.All(heading => !Cells.IsLabel(heading)))
        {
            throw remarks.Fault(
                lines.NumberOf(1), $"this promises {width} headings after {records} records, but they are not there");
        }

        return Layout.Below(index, headings, separator);
    }

    protected override bool IsAnnouncedBy(string line) =>
        line is ['A', 'T', 'F', '\t' or ' ' or ',', ..] && Cells.IsNumber(line.AsSpan("ATF".Length).Trim("\t ,"));
}
