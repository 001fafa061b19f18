using System.Diagnostics.CodeAnalysis;
using FastTrr.Input;
using Spectre.Console;

namespace FastTrr.Cli.Display;

/// <summary>Where a command speaks, and how it hears Ctrl-C. Summaries go to standard output, all else to standard error.</summary>
[SuppressMessage("Design", "CA1001", Justification = "The token source has no timer, and a signal may use it until the process ends.")]
internal sealed class Terminal(TextWriter output, TextWriter errors, bool isInteractive)
{
    private const int MostWarnings = 10;

    private readonly CancellationTokenSource interruption = new();
    private volatile bool acceptsInterrupts;

    public TextWriter Output => output;

    public TextWriter Errors => errors;

    /// <summary>Whether standard error is a screen, where a progress bar can move.</summary>
    public bool IsInteractive => isInteractive;

    public bool IsQuiet { get; set; }

    public bool WasInterrupted => interruption.IsCancellationRequested;

    /// <summary>From now on there is work to save, so a signal cancels this token instead of ending the process.</summary>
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

    public void Say(string text) => Write(output, "", text, IsQuiet);

    public void Note(string text) => Write(errors, "note: ", text, IsQuiet);

    public void Error(string text) => Write(errors, "error: ", text, quiet: false);

    public void Warn(IReadOnlyList<string> warnings)
    {
        string[] more = warnings.Count > MostWarnings ? [$"… and {warnings.Count - MostWarnings} more, under fasttrr.warnings in the tables' metadata."] : [];
        foreach (string warning in warnings.Take(MostWarnings).Concat(more))
        {
            Write(errors, "warning: ", warning, quiet: false);
        }
    }

    public void Wrote(string folder, IReadOnlyList<string> files) =>
        Say($"Wrote {string.Join(", ", files.Take(8))}{(files.Count > 8 ? $" and {files.Count - 8} more" : "")} to {folder}");

    /// <summary>Cells are plain text, never markup. The columns after the first <paramref name="textColumns"/> hold numbers.</summary>
    public void Table(string[] headings, IEnumerable<string[]> rows, int textColumns)
    {
        if (IsQuiet)
        {
            return;
        }

        var table = new Table().Border(TableBorder.Simple);
        table.AddColumns([.. headings.Select((heading, i) => new TableColumn(new Text(heading)) { Alignment = i < textColumns ? Justify.Left : Justify.Right })]);
        foreach (string[] row in rows)
        {
            table.AddRow(row.Select(cell => new Text(Spelling.Printable(cell))));
        }

        var console = AnsiConsole.Create(new AnsiConsoleSettings { Out = new AnsiConsoleOutput(output), Ansi = AnsiSupport.No, ColorSystem = ColorSystemSupport.NoColors, Enrichment = new() { UseDefaultEnrichers = false } });
        console.Profile.Width = 240;
        console.Write(table);
    }

    private static void Write(TextWriter writer, string prefix, string text, bool quiet)
    {
        if (!quiet)
        {
            writer.WriteLine(prefix + string.Join('\n', text.Split('\n').Select(Spelling.Printable)));
        }
    }
}
