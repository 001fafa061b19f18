using System.Diagnostics.CodeAnalysis;
using System.Text.RegularExpressions;
using FastTrr.Input;

namespace FastTrr.Cli.Display;

/// <summary>
/// Where a command speaks, and how it hears Ctrl-C. Summaries go to standard output, all else to standard error.
/// </summary>
[SuppressMessage(
    "Design",
    "CA1001",
    Justification = "The token source has no timer, and a signal may use it until the process ends.")]
internal sealed partial class Terminal(TextWriter output, TextWriter errors, bool isInteractive)
{
    // Longer lists would push the summary off the screen.
    private const int MostWarnings = 10;
    private const int MostFileNames = 8;

    private readonly CancellationTokenSource interruption = new();
    private volatile bool acceptsInterrupts;

    public TextWriter Output => output;

    public TextWriter Errors => errors;

    /// <summary>Whether standard error is a screen, where a progress bar can move.</summary>
    public bool IsInteractive => isInteractive;

    public bool IsQuiet { get; set; }

    public bool WasInterrupted => interruption.IsCancellationRequested;

    public Heartbeat Heartbeat => field ??= new Heartbeat(ShowProgress);

    /// <summary>What differs between notes of one kind: quoted names, and numbers.</summary>
    [GeneratedRegex("'[^']*'|[0-9]+")]
    private static partial Regex Particulars { get; }

    /// <summary>A list that stays short, however many names there are.</summary>
    public static string FirstFew(IReadOnlyList<string> names)
    {
        string others = names.Count > MostFileNames ? $" and {names.Count - MostFileNames} more" : "";
        return string.Join(", ", names.Take(MostFileNames)) + others;
    }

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
            WriteLine(output, string.Join('\n', text.Split('\n').SelectMany(line => Paragraph.Wrap(line))));
        }
    }

    public void Note(string text)
    {
        if (!IsQuiet)
        {
            WriteLine(errors, text, prefix: "note: ");
        }
    }

    /// <summary>Prints the first note of each kind, and counts the others.</summary>
    public void Note(IEnumerable<string> notes)
    {
        foreach (var alike in notes.Distinct().GroupBy(note => Particulars.Replace(note, "")))
        {
            int others = alike.Count() - 1;
            Note(others == 0 ? alike.First() : $"{alike.First()} ({others} more like this)");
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

    public void Wrote(string folder, IReadOnlyList<string> files) => Say($"Wrote {FirstFew(files)} to {folder}");

    /// <summary>Names every file, since the user can no longer look them up.</summary>
    public void Removed(string folder, IReadOnlyList<string> files)
    {
        if (files.Count > 0)
        {
            Say($"Removed the earlier {string.Join(", ", files)} from {folder}");
        }
    }

    /// <summary>
    /// Cells are plain text, never markup. The columns after the first <paramref name="textColumns"/> hold numbers.
    /// </summary>
    public void Table(string[] headings, IEnumerable<string[]> rows, int textColumns)
    {
        string[][] cells = [.. rows.Select(row => Array.ConvertAll(row, Spelling.Printable))];
        Say($"\n{string.Join('\n', Paragraph.Table(headings, cells, textColumns))}\n");
    }

    /// <summary>Of the control characters that a user's text may hold, only line breaks reach the screen.</summary>
    private static void WriteLine(TextWriter writer, string text, string prefix = "")
    {
        var lines = text.Split('\n').Select(Spelling.Printable);

        // The heartbeat writes from another thread.
        lock (writer)
        {
            writer.WriteLine(prefix + string.Join('\n', lines));
        }
    }

    private void WriteWarning(string warning) => WriteLine(errors, warning, prefix: "warning: ");

    private void ShowProgress(string line)
    {
        if (!IsQuiet)
        {
            WriteLine(errors, line);
        }
    }
}
