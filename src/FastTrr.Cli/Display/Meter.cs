using System.Diagnostics;
using Spectre.Console;
using static System.FormattableString;

namespace FastTrr.Cli.Display;

/// <summary>Shows progress, rate and time left: as a bar on a screen, and as a line now and then in a log.</summary>
internal sealed class Meter(Terminal terminal, string unit) : IProgress<long>
{
    private const double Minute = 60;
    private const double Hour = 60 * Minute;
    private const double Day = 24 * Hour;

    // A quick run logs nothing, and the pauses of a long one double up to a limit.
    private const double SecondsBeforeFirstLine = 5;
    private const double MostSecondsBetweenLines = 5 * Minute;

    private readonly Stopwatch clock = new();
    private long countAtStart;
    private double? total;
    private double secondsAtNextLine;
    private ProgressTask? bar;

    /// <summary>Whether the total is only a cap.</summary>
    public bool MayEndEarly { get; init; }

    public static string Duration(double seconds) => seconds switch
    {
        < 10 => Invariant($"{seconds:0.0#} s"),
        < 2 * Minute => Invariant($"{seconds:0} s"),
        < 2 * Hour => Invariant($"{seconds / Minute:0.#} min"),
        < 2 * Day => Invariant($"{seconds / Hour:0.#} h"),
        _ => Invariant($"{seconds / Day:0.#} days"),
    };

    /// <summary>Does work that counts up from <paramref name="from"/>, to <paramref name="to"/> if known.</summary>
    public T While<T>(long from, double? to, Func<T> work)
    {
        countAtStart = from;
        total = to;
        secondsAtNextLine = SecondsBeforeFirstLine;
        clock.Restart();
        if (terminal.IsQuiet || !terminal.IsInteractive)
        {
            return work();
        }

        return CreateDisplay().Start(context =>
        {
            bar = context.AddTask("starting", maxValue: total ?? 1);
            bar.IsIndeterminate = total is null;
            return work();
        });
    }

    public void Report(long value)
    {
        double seconds = clock.Elapsed.TotalSeconds;
        if (bar is not null)
        {
            bar.Value = total is null ? 0 : value;
            bar.Description = Status(value, seconds);
        }
        else if (!terminal.IsQuiet && seconds >= secondsAtNextLine)
        {
            terminal.Errors.WriteLine(Status(value, seconds));
            secondsAtNextLine = seconds + Math.Min(seconds, MostSecondsBetweenLines);
        }
    }

    private Progress CreateDisplay()
    {
        var console = AnsiConsole.Create(new AnsiConsoleSettings { Out = new AnsiConsoleOutput(terminal.Errors) });
        return console.Progress()
            .AutoClear(enabled: true)
            .Columns(new ProgressBarColumn { Width = 24 }, new TaskDescriptionColumn { Alignment = Justify.Left });
    }

    private string Status(long count, double seconds)
    {
        double rate = (count - countAtStart) / seconds;
        if (total is not double end)
        {
            return Invariant($"{count:N0} {unit}, {rate:0.0e0} {unit}/s");
        }

        double percent = 100 * count / end;
        string timeLeft = rate > 0 ? Duration((end - count) / rate) : "unknown time";
        string proviso = MayEndEarly ? " at most; the target error ends it sooner" : "";
        return Invariant($"{percent:0.0}%, {rate:0.00e0} {unit}/s, {timeLeft} left{proviso}");
    }
}
