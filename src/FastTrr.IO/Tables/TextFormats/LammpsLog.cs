using FastTrr.Input;

namespace FastTrr.IO.Tables.TextFormats;

/// <summary>
/// LAMMPS's log. Among the echoed commands, each run prints a table from a line of headings to "Loop time of".
/// Runs that lack a wanted column, such as a minimisation, are passed over.
/// </summary>
internal sealed class LammpsLog : TextFormat
{
    private const string Step = "Step";

    public override string Name => "LAMMPS log";

    public override Layout? FindLayout(PreviewedLines lines, TableRequest request, Remarks remarks)
    {
        string[]? other = null;
        foreach (string[] headings in HeadingsOfRuns(lines.ReadOn()))
        {
            if (NamesAll(headings, request))
            {
                int step = Array.IndexOf(headings, Step);
                return new Layout(Fields.Blanks, headings, headings.Length, FirstRow: 0)
                {
                    ImpliedTime = step < 0 ? null : step,
                };
            }

            other = headings;
            remarks.Note(lines.Number, "this run's table lacks a column that is needed, and was skipped.");
        }

        if (other is null)
        {
            throw remarks.Fault(lines.Number, "the log ends without the headings of a run's table");
        }

        string absent = request.Wanted.First(name => !Heading.IsAmong(other, name));
        string hint = Spelling.Hint(absent, other);
        throw remarks.Fault(lines.Number, $"no run has a column {Spelling.Quote(absent)}{hint}");
    }

    public override Aside Judge(string line, Layout layout)
    {
        if (Starts(line, "Loop time of"))
        {
            return Aside.End;
        }

        return Starts(line, "WARNING") ? Aside.Message : Aside.Unknown;
    }

    public override bool HasAnotherTable(IEnumerable<string> rest, TableRequest request) =>
        HeadingsOfRuns(rest).Any(headings => NamesAll(headings, request));

    protected override bool IsAnnouncedBy(string line) => Starts(line, "LAMMPS (") || ReportsMemory(line);

    private static bool Starts(string line, string words) => line.StartsWith(words, StringComparison.Ordinal);

    /// <summary>This line comes just before a run's headings, which need not begin with the step.</summary>
    private static bool ReportsMemory(string line) =>
        Starts(line, "Per MPI rank memory") || Starts(line, "Memory usage per processor");

    private static bool NamesAll(string[] headings, TableRequest request) =>
        request.Wanted.All(name => Heading.IsAmong(headings, name));

    private static IEnumerable<string[]> HeadingsOfRuns(IEnumerable<string> lines)
    {
        bool areDue = false;
        foreach (string line in lines.Where(line => !Starts(line, "WARNING") && !string.IsNullOrWhiteSpace(line)))
        {
            if (areDue || Starts(line.TrimStart(), Step + " "))
            {
                yield return Fields.Of(line, Fields.Blanks);
            }

            areDue = ReportsMemory(line);
        }
    }
}
