using System.CommandLine;
using FastTrr.Cli.Display;
using FastTrr.IO.Storage;
using FastTrr.IO.Studies;
using FastTrr.IO.Toml;
using FastTrr.Results;
using FastTrr.Running;
using static System.FormattableString;
using static FastTrr.Input.Spelling;

namespace FastTrr.Cli.Commands;

internal sealed class RunCommand : Verb
{
    public RunCommand()
        : base("run", "Simulate a study and estimate its responses.")
    {
        AddOutput();
        AddStudy();
        AddMachine();
        AddOption("--shard", "Run only part I of N, as I/N with I from 0. Pool the parts with 'merge'.");
        AddOption("--checkpoint-interval", "Seconds between checkpoints. Default: 60.");
        AddFlag("--resume", "Go on from the folder's checkpoint, if it has one.");
        AddFormats();
    }

    public static TimeSpan CheckpointInterval(Node? option) => (option?.AsNumber() ?? 60) is >= 0 and <= 1e9 and var seconds
        ? TimeSpan.FromSeconds(seconds)
        : throw option!.Fault($"must be a number of seconds, from 0");

    public override int Execute(ParseResult parsed, Terminal terminal)
    {
        var (shard, shards) = Shard(Value(parsed, "--shard"));
        var interval = CheckpointInterval(Value(parsed, "--checkpoint-interval"));
        var (source, name) = (LoadStudy(parsed, terminal), parsed.GetRequiredValue<string>("STUDY"));
        var meter = new Meter(terminal, "samples") { MayEndEarly = source.Study.Settings.TargetError is not null };
        var runner = source.Document.Locator.Guard(() => new Runner(source.Study, Machine(parsed, meter)));
        var start = source.Document.Locator.Guard(() => runner.Start(shard, shards));

        bool resume = parsed.GetValue<bool>("--resume");
        using var folder = Claim(parsed, name, shards > 1 ? $"-shard-{shard}" : "", resume, "use --resume to go on with them, or --force to replace them");
        if (resume && Checkpoint.Read(folder.Path) is { } earlier)
        {
            start = runner.Resume(earlier, shard, shards);
            terminal.Note(Invariant($"Resuming after {start.Totals.Samples:N0} samples."));
        }
        else if (resume && !parsed.GetValue<bool>("--force"))
        {
            folder.RefuseEarlierResults("they have no checkpoint to resume from, so use --force to replace them");
        }

        WarnIfLong(terminal, runner, start.Parts[0].OwnSamples - start.Totals.Samples);
        void Save(RunState state) => StagedFiles.Write(folder[Checkpoint.FileName], stream => Checkpoint.Write(stream, state));
        void SaveOnTheWay(RunState state)
        {
            // If the run is killed, the tables of an earlier one must not pass for those of this checkpoint.
            Save(state);
            folder.Replace([], isWritten: Checkpoint.FileName);
        }

        runner.Checkpoints = (interval, start.Totals.Samples == 0 ? SaveOnTheWay : Save);

        // Every stored file holds the study's text. A large one takes seconds to compose, which a signal cannot wait for.
        StudyWriter.ToToml(source.Study);
        var cancellation = terminal.AcceptInterrupts();
        var end = meter.While(start.Totals.Samples, start.Parts[0].OwnSamples, () => runner.Continue(start, cancellation));
        if (end.Totals.Samples == 0)
        {
            throw new OperationCanceledException();
        }

        // The samples are safe before anything else can fail.
        Save(end);
        Deliver(Simulation.Report(end, cancellation), folder, parsed, terminal, Headline(name, runner, start, end), Checkpoint.FileName);
        if (!end.Parts[0].IsFinished)
        {
            terminal.Warn(["The run was interrupted, so these results are partial. Add --resume to the same command to go on."]);
        }

        return App.Done;
    }

    public static void WarnIfLong(Terminal terminal, Runner runner, double samples)
    {
        // A round of one setup takes about a nanosecond on 512 bits with small tables, so this errs on the short side.
        double days = samples * runner.Compiled.Cost.Work * 1e-9 * Math.Sqrt(512.0 / runner.VectorWidth) / runner.Threads / 86_400;
        if (days > 0.5)
        {
            terminal.Warn([Invariant($"This will take roughly {days:g2} days or more on {Count(runner.Threads, "thread")}{(runner.Study.Settings.TargetError is null ? "" : ", unless it meets its target error sooner")}: each sample has about {runner.Compiled.Cost.Events:g3} events. Take fewer samples, or spread them with 'fasttrr submit'.")]);
        }
    }

    private static (int Shard, int Shards) Shard(Node? option) => option is null ? (0, 1)
        : option.AsText().Split('/') is [var i, var n] && int.TryParse(i, out int shard) && int.TryParse(n, out int shards) && shard >= 0 && shard < shards ? (shard, shards)
        : throw option.Fault($"expected I/N with I from 0 to N − 1, such as 0/8");

    private static string Headline(string name, Runner runner, RunState start, RunState end)
    {
        var (part, seconds, fresh) = (end.Parts[0], end.Seconds - start.Seconds, end.Totals.Samples - start.Totals.Samples);
        string status = part.TargetMet ? ", target error reached" : !part.IsFinished ? ", partial" : part.Shards > 1 ? $", shard {part.Shard}/{part.Shards}" : "";
        return $"{name}: {Count(end.Totals.Samples, "sample")} in {Count(runner.Study.Plan.Epsilons.Count, "setup")}{status}\n"
            + Invariant($"{runner.VectorWidth}-bit vectors, {Count(runner.Threads, "thread")}, {Meter.Duration(seconds)}, {fresh / seconds:0.00e0} samples/s");
    }
}
