using System.CommandLine;
using FastTrr.Input;

namespace FastTrr.Cli.Commands.Options;

/// <summary>Options for how a run uses the machine. None of them changes its result.</summary>
internal static class MachineOptions
{
    private const double DefaultCheckpointSeconds = 60;

    /// <summary>Some thirty years, which is as good as never and still fits a <see cref="TimeSpan"/>.</summary>
    private const double MostCheckpointSeconds = 1e9;

    public static void AddMachine(this Command command)
    {
        command.AddOption("--threads", "The number of threads. Default: all granted processors.");
        command.AddOption("--vector-width", "128, 256 or 512 bits. Default: the widest available.");
    }

    /// <summary>For a command that has no use for more, so that a script can give --threads to every command.</summary>
    public static void AddUnusedThreads(this Command command) =>
        command.AddOption("--threads", "Accepted, but this command computes on one thread.");

    public static void CheckThreads(this ParseResult parsed)
    {
        if (parsed.Value("--threads") is { } threads)
        {
            Require.Count("--threads", threads.AsInt(), Limits.Threads);
        }
    }

    public static void AddCheckpointInterval(this Command command) => command.AddOption(
        "--checkpoint-interval",
        $"Seconds between checkpoints. Default: {DefaultCheckpointSeconds}.");

    public static RunOptions Machine(this ParseResult parsed, IProgress<long>? progress = null) => new()
    {
        Threads = parsed.Value("--threads")?.AsInt(),
        VectorWidth = parsed.Value("--vector-width")?.AsInt(),
        Progress = progress,
    };

    public static TimeSpan CheckpointInterval(this ParseResult parsed, double byDefault = DefaultCheckpointSeconds)
    {
        var option = parsed.Value("--checkpoint-interval");
        if (option is null)
        {
            return TimeSpan.FromSeconds(byDefault);
        }

        double seconds = option.AsNumber();
        if (seconds is not (>= 0 and <= MostCheckpointSeconds))
        {
            throw option.Fault($"must be a number of seconds, from 0");
        }

        return TimeSpan.FromSeconds(seconds);
    }
}
