using System.Diagnostics.CodeAnalysis;
using FastTrr.Input;
using Spectre.Console;

namespace FastTrr.Cli.Display;

/// <summary>
/// Where a command speaks, and how it hears Ctrl-C. Summaries go to standard output, all else to standard error.
/// </summary>
[SuppressMessage(
    "Design",
    "CA1001",
    Justification = "The token source has no timer, and a signal may use it until the process ends.")]
internal sealed class Terminal(TextWriter output, TextWriter errors, bool isInteractive)
{
    // Longer lists would push the summary off the screen.
    private const int MostWarnings = 10;
    private const int MostFileNames = 8;

    /// <summary>Fixed and generous, so that a table is the same on any screen and in a log.</summary>
    private const int MostTableWidth = 240;

    private readonly CancellationTokenSource interruption = new();
    private volatile bool acceptsInterrupts;

    public TextWriter Output => output;

    public TextWriter Errors => errors;

    /// <summary>Whether standard error is a screen, where a progress bar can move.</summary>
    public bool IsInteractive => isInteractive;

    public bool IsQuiet { get; set; }

    public bool WasInterrupted => interruption.IsCancellationRequested;

    /// <summary>From now on there is work to save, so a signal cancels this token and not the process.</summary>
    public CancellationToken AcceptInterrupts()
    {
        acceptsInterrupts = true;
        return interruption.Token;
    }

    /// <summary>False if nothing is listening, and the process should simply end.</summary>
    public bool TryInterrupt()
    {
        interruption.Cancel();
        return acceptsInterrupts;
    }

    public void Say(string text)
    {
        if (!IsQuiet)
        {
            WriteLine(output, text);
        }
    }

    public void Note(string text)
    {
        if (!IsQuiet)
        {
            WriteLine(errors, text, prefix: "note: ");
        }
    }

    public void Error(string text) => WriteLine(errors, text, prefix: "error: ");

    public void Warn(IEnumerable<Finding> findings) => Warn(findings.Select(finding => finding.ToString()).ToList());

    public void Warn(IReadOnlyList<string> warnings)
    {
        foreach (string warning in warnings.Take(MostWarnings))
        {
            WriteWarning(warning);
        }

        if (warnings.Count > MostWarnings)
        {
            int others = warnings.Count - MostWarnings;
            WriteWarning($"… and {others} more, under fasttrr.warnings in the tables' metadata.");
        }
    }

    public void Wrote(string folder, IReadOnlyList<string> files)
    {
        string names = string.Join(", ", files.Take(MostFileNames));
        string others = files.Count > MostFileNames ? $" and {files.Count - MostFileNames} more" : "";
        Say($"Wrote {names}{others} to {folder}");
    }

    /// <summary>
    /// Cells are plain text, never markup. The columns after the first <paramref name="textColumns"/> hold numbers.
    /// </summary>
    public void Table(string[] headings, IEnumerable<string[]> rows, int textColumns)
    {
        if (IsQuiet)
        {
            return;
        }

        var table = new Table().Border(TableBorder.Simple);
        foreach (var (column, heading) in headings.Index())
        {
            Justify alignment = column < textColumns ? Justify.Left : Justify.Right;
            table.AddColumn(new TableColumn(new Text(heading)) { Alignment = alignment });
        }

        foreach (string[] row in rows)
        {
            table.AddRow(row.Select(cell => new Text(Spelling.Printable(cell))));
        }

        PlainConsole().Write(table);
    }

    /// <summary>Of the control characters that a user's text may hold, only line breaks reach the screen.</summary>
    private static void WriteLine(TextWriter writer, string text, string prefix = "")
    {
        var lines = text.Split('\n').Select(Spelling.Printable);
        writer.WriteLine(prefix + string.Join('\n', lines));
    }

    private void WriteWarning(string warning) => WriteLine(errors, warning, prefix: "warning: ");

    private IAnsiConsole PlainConsole()
    {
        var console = AnsiConsole.Create(new AnsiConsoleSettings
        {
            Out = new AnsiConsoleOutput(output),
            Ansi = AnsiSupport.No,
            ColorSystem = ColorSystemSupport.NoColors,

            // These would switch escape codes back on under some build servers.
            Enrichment = new ProfileEnrichment { UseDefaultEnrichers = false },
        });
        console.Profile.Width = MostTableWidth;
        return console;
    }
}
