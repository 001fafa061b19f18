using System.CommandLine;
using FastTrr.Cli.Commands.Options;
using FastTrr.Cli.Display;
using FastTrr.IO.Storage;
using FastTrr.Results;
using FastTrr.Running;
using FastTrr.Systems;
using static System.FormattableString;
using static FastTrr.Input.Spelling;

namespace FastTrr.Cli.Commands;

/// <summary><c>fasttrr run</c>: from a study to a result folder.</summary>
internal sealed class RunCommand : Verb
{
    private const string Interrupted =
        "The run was interrupted, so these results are partial. Add --resume to the same command to go on.";

    public RunCommand()
        : base("run", "Simulate a study and estimate its responses.")
    {
        this.AddOutput();
        this.AddStudy();
        this.AddMachine();
        this.AddShard();
        this.AddCheckpointInterval();
        this.AddFlag("--resume", "Go on from the folder's checkpoint, if it has one.");
        this.AddFormats();
    }

    public override void Execute(ParseResult parsed, Terminal terminal)
    {
        var (shard, shards) = parsed.Shard();
        var checkpointInterval = parsed.CheckpointInterval();
        var source = parsed.LoadStudy(terminal);
        var locator = source.Document.Locator;
        string? mayEndEarly = source.Study.Settings.TargetError is null ? null : "the target error ends it sooner";
        var meter = new Meter(terminal, "samples") { MayEndEarly = mayEndEarly };
        var runner = locator.Guard(() => ExactInstead.CreateRunner(source.Study, parsed.Machine(meter)));
        var beginning = locator.Guard(() => runner.Start(shard, shards));

        using var folder = ClaimFolder(parsed, suffix: shards > 1 ? $"-shard-{shard}" : "");
        var run = new CheckpointedRun(runner, beginning, folder);
        if (parsed.Flag("--resume"))
        {
            Resume(run, folder, parsed, terminal);
        }

        var delivery = new Delivery(parsed, terminal, folder);
        folder.CheckAhead([Checkpoint.FileName]);
        delivery.CheckAhead(Delivery.EstimateTables, source.Study.ObservableNames());
        terminal.Warn(ExactInstead.WithDuration(runner, run.SamplesLeft));
        run.SaveEvery(checkpointInterval);
        var cancellation = terminal.AcceptInterrupts();
        var end = meter.While(from: run.SamplesDone, to: run.SamplesInAll, () => run.Continue(cancellation));

        terminal.Heartbeat.Activity = "Solving for the exact column";
        var result = Simulation.Report(end, cancellation);
        string headline = $"{parsed.StudyName()}: {DescribeSamples(end)}\n{DescribeSpeed(runner, run.Start, end)}";
        if (StudyExplanation.Choices(end.Study) is { } choices)
        {
            headline += $"\n{choices}";
        }

        delivery.Deliver(result, headline);
        terminal.Warn(ExactInstead.After(result));
        if (!end.Parts[0].IsFinished)
        {
            terminal.Warn([Interrupted]);
        }
    }

    private static OutputFolder ClaimFolder(ParseResult parsed, string suffix) => parsed.Claim(
        parsed.OutputFolderFor(parsed.StudyName(), suffix),
        mayHoldResults: parsed.Flag("--resume"),
        "use --resume to go on with them, or --force to replace them");

    private static void Resume(CheckpointedRun run, OutputFolder folder, ParseResult parsed, Terminal terminal)
    {
        if (run.TryResume())
        {
            terminal.Note(Invariant($"Resuming after {run.SamplesDone:N0} samples."));
        }
        else if (!parsed.Forces())
        {
            folder.RefuseEarlierResults("they have no checkpoint to resume from, so use --force to replace them");
        }
    }

    private static string DescribeSamples(RunState end)
    {
        string samples = Count(end.Totals.Samples, "sample");
        string setups = Count(end.Study.Plan.Epsilons.Count, "setup");
        return $"{samples} in {setups}{Status(end.Parts[0])}";
    }

    private static string Status(RunPart part) => part switch
    {
        { TargetMet: true } => ", target error reached",
        { IsFinished: false } => ", partial",
        { Shards: > 1 } => $", shard {part.Shard}/{part.Shards}",
        _ => "",
    };

    private static string DescribeSpeed(Runner runner, RunState start, RunState end)
    {
        double seconds = end.Seconds - start.Seconds;
        double rate = (end.Totals.Samples - start.Totals.Samples) / seconds;
        string machine = Invariant($"{runner.VectorWidth}-bit vectors, {Count(runner.Threads, "thread")}");
        return Invariant($"{machine}, {Meter.Duration(seconds)}, {rate:0.00e0} samples/s");
    }
}
