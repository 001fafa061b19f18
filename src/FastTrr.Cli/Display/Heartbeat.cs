using System.Diagnostics;

namespace FastTrr.Cli.Display;

/// <summary>
/// Prints a line whenever a command has been silent for a few seconds. It runs on a timer, so no step of the work,
/// however long, has to think of it.
/// </summary>
/// <param name="show">Prints one line.</param>
internal sealed class Heartbeat(Action<string> show)
{
    /// <summary>A quick command prints nothing.</summary>
    private const double FewestSecondsBetweenLines = 4;

    /// <summary>The pauses grow with the time spent, up to a limit, so that a long job's log stays short.</summary>
    private const double PauseOverTimeSpent = 0.1;

    private const double MostSecondsBetweenLines = 300;

    private static readonly TimeSpan Tick = TimeSpan.FromSeconds(0.5);

    private readonly Stopwatch clock = Stopwatch.StartNew();
    private readonly Lock turn = new();
    private double secondsAtLastLine;
    private bool isBeating;

    /// <summary>What the command is doing, such as "Reading the study".</summary>
    public string Activity { get; set; } = "Working";

    /// <summary>Tells more than the activity, while there is something to count. Its null asks for silence.</summary>
    public Func<string?>? Status { get; set; }

    /// <summary>Beats for as long as the work lasts.</summary>
    public T During<T>(Func<T> work)
    {
        isBeating = true;
        using var timer = new Timer(_ => Beat(clock.Elapsed.TotalSeconds), state: null, Tick, Tick);
        try
        {
            return work();
        }
        finally
        {
            lock (turn)
            {
                isBeating = false;
            }
        }
    }

    /// <summary>Prints a line if one is due so many seconds after the start.</summary>
    public void Beat(double seconds)
    {
        lock (turn)
        {
            double pause = Math.Clamp(
                PauseOverTimeSpent * secondsAtLastLine, FewestSecondsBetweenLines, MostSecondsBetweenLines);
            if (!isBeating || seconds < secondsAtLastLine + pause)
            {
                return;
            }

            secondsAtLastLine = seconds;
            var status = Status;
            string? line = status is null ? $"{Activity}… {Meter.Duration(seconds)} so far" : status();
            if (line is not null)
            {
                Show(line);
            }
        }
    }

    private void Show(string line)
    {
        try
        {
            show(line);
        }
        catch (IOException)
        {
            // On the timer's thread this would end the process, and a full log is no reason to lose the work.
        }
    }
}
