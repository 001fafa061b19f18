using System.Diagnostics;
using Spectre.Console;
using static System.FormattableString;

namespace FastTrr.Cli.Display;

/// <summary>Shows progress, rate and time left: as a bar on a screen, and as a line now and then in a log.</summary>
/// <param name="terminal">Where.</param>
/// <param name="unit">What is counted, or null if the count means nothing to the user.</param>
internal sealed class Meter(Terminal terminal, string? unit) : IProgress<long>
{
    private const double Minute = 60;
    private const double Hour = 60 * Minute;
    private const double Day = 24 * Hour;

    // The rate is that of the last two laps, so that a slow start is soon forgotten. Laps lengthen as time goes on.
    private const double ShortestLapSeconds = 2;
    private const double LapGrowth = 1.2;

    /// <summary>Work that has no count of its own is cut into this many parts.</summary>
    private const long Ticks = 1_000_000;

    private readonly Stopwatch clock = new();
    private Mark earlier = new(Seconds: 0, Count: 0);
    private Mark latest = new(Seconds: 0, Count: 0);
    private long count;
    private double? total;
    private ProgressTask? bar;

    /// <summary>Why the work may end before the time shown, if it may.</summary>
    public string? MayEndEarly { get; init; }

    /// <summary>The part of the work that is in hand, such as "ω = 3 (2 of 5)".</summary>
    public string? Stage { get; set; }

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
        earlier = new Mark(Seconds: 0, from);
        latest = earlier;
        count = from;
        total = to;
        clock.Restart();
        bool showsBar = terminal.IsInteractive && !terminal.IsQuiet;
        terminal.Heartbeat.Status = showsBar ? RefreshBar : Status;
        try
        {
            return showsBar ? WithBar(work) : work();
        }
        finally
        {
            terminal.Heartbeat.Status = null;
        }
    }

    /// <summary>Does work that reports which share of it is done, from the share that is done already.</summary>
    public T WhileSharesAreReported<T>(double from, Func<T> work) => While((long)(from * Ticks), to: Ticks, work);

    public void ReportShare(double share) => Report((long)(share * Ticks));

    public void Report(long value)
    {
        double seconds = clock.Elapsed.TotalSeconds;
        if (value > count && seconds > ShortestLapSeconds + LapGrowth * latest.Seconds)
        {
            earlier = latest;
            latest = new Mark(seconds, value);
        }

        count = value;
        RefreshBar();
    }

    private T WithBar<T>(Func<T> work) => CreateDisplay().Start(context =>
    {
        bar = context.AddTask("starting", maxValue: total ?? 1);
        bar.IsIndeterminate = total is null;
        return work();
    });

    /// <summary>Returns no line, since one would tear the bar.</summary>
    private string? RefreshBar()
    {
        if (bar is not null)
        {
            bar.Value = total is null ? 0 : count;
            bar.Description = Status();
        }

        return null;
    }

    private Progress CreateDisplay()
    {
        var console = AnsiConsole.Create(new AnsiConsoleSettings { Out = new AnsiConsoleOutput(terminal.Errors) });
        return console.Progress()
            .AutoClear(enabled: true)
            .Columns(new ProgressBarColumn { Width = 24 }, new TaskDescriptionColumn { Alignment = Justify.Left });
    }

    private string Status() => Stage is null ? Figures() : $"{Stage}: {Figures()}";

    private string Figures()
    {
        double seconds = clock.Elapsed.TotalSeconds;
        Mark since = earlier;
        double rate = (count - since.Count) / (seconds - since.Seconds);
        if (total is not double end)
        {
            return Invariant($"{count:N0} {unit}, {rate:0.0e0} {unit}/s");
        }

        double percent = 100.0 * count / end;
        if (rate <= 0)
        {
            return Invariant($"{percent:0.0}% after {Duration(seconds)}, unknown time left");
        }

        string speed = unit is null ? "" : Invariant($"{rate:0.00e0} {unit}/s, ");
        string proviso = MayEndEarly is null ? "" : $" at most; {MayEndEarly}";
        return Invariant($"{percent:0.0}%, {speed}{Duration((end - count) / rate)} left{proviso}");
    }

    /// <summary>How far the work had come at some time.</summary>
    private sealed record Mark(double Seconds, long Count);
}
