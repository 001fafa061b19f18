using System.Diagnostics;
using Spectre.Console;
using static System.FormattableString;

namespace FastTrr.Cli.Display;

/// <summary>Shows progress with its rate and the time left: as a bar on a screen, and as a line now and then in a log.</summary>
internal sealed class Meter(Terminal terminal, string unit) : IProgress<long>
{
    private readonly Stopwatch clock = new();
    private long first;
    private double? total;
    private double nextLine;
    private ProgressTask? bar;

    /// <summary>Whether the total is only a cap.</summary>
    public bool MayEndEarly { get; init; }

    public static string Duration(double seconds) => seconds switch
    {
        < 10 => Invariant($"{seconds:0.0#} s"),
        < 120 => Invariant($"{seconds:0} s"),
        < 7200 => Invariant($"{seconds / 60:0.#} min"),
        < 172_800 => Invariant($"{seconds / 3600:0.#} h"),
        _ => Invariant($"{seconds / 86_400:0.#} days"),
    };

    /// <summary>Does work that counts up from <paramref name="from"/>, to <paramref name="to"/> if that is known.</summary>
    public T While<T>(long from, double? to, Func<T> work)
    {
        (first, total, nextLine) = (from, to, 5);
        clock.Restart();
        if (terminal.IsQuiet || !terminal.IsInteractive)
        {
            return work();
        }

        var console = AnsiConsole.Create(new AnsiConsoleSettings { Out = new AnsiConsoleOutput(terminal.Errors) });
        return console.Progress().AutoClear(true).Columns(new ProgressBarColumn { Width = 24 }, new TaskDescriptionColumn { Alignment = Justify.Left }).Start(context =>
        {
            bar = context.AddTask("starting", maxValue: to ?? 1).IsIndeterminate(to is null);
            return work();
        });
    }

    public void Report(long value)
    {
        double seconds = clock.Elapsed.TotalSeconds;
        if (bar is not null)
        {
            (bar.Value, bar.Description) = (total is null ? 0 : value, Status(value, seconds));
        }
        else if (!terminal.IsQuiet && seconds >= nextLine)
        {
            terminal.Errors.WriteLine(Status(value, seconds));
            nextLine = seconds + Math.Min(seconds, 300);
        }
    }

    private string Status(long value, double seconds)
    {
        double rate = (value - first) / seconds;
        return total is not { } end ? Invariant($"{value:N0} {unit}, {rate:0.0e0} {unit}/s")
            : Invariant($"{100 * value / end:0.0}%, {rate:0.00e0} {unit}/s, {(rate > 0 ? Duration((end - value) / rate) : "unknown time")} left{(MayEndEarly ? " at most; the target error ends it sooner" : "")}");
    }
}
