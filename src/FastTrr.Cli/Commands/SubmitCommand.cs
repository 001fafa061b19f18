using System.CommandLine;
using FastTrr.Cli.Commands.Options;
using FastTrr.Cli.Display;
using FastTrr.Cli.Slurm;
using FastTrr.Input;
using FastTrr.IO.Storage;
using FastTrr.IO.Studies;
using FastTrr.Running;

namespace FastTrr.Cli.Commands;

/// <summary><c>fasttrr submit</c>: from a study to jobs in Slurm's queue.</summary>
internal sealed class SubmitCommand : Verb
{
    private const string Help =
        "Run a study as a Slurm job array, with a job that merges the shards. Arguments after -- go to sbatch.";

    /// <summary>More than clusters commonly allow in one array, so a larger number is taken for a slip.</summary>
    private const int MostShards = 100_000;

    private static readonly string[] OptionsForShards = ["--threads", "--vector-width", "--checkpoint-interval"];
    private static readonly string[] FlagsForMerge = ["--force", "--csv", "--no-plot"];

    private readonly string[] sbatchArguments;

    public SubmitCommand(string[] sbatchArguments)
        : base("submit", Help)
    {
        this.sbatchArguments = sbatchArguments;
        this.AddOption("--shards", "The number of array tasks.", required: true);
        this.AddOutput("The output folder, on a file system that the nodes share.", required: true);
        this.AddStudy();
        this.AddMachine();
        this.AddCheckpointInterval();
        this.AddFlag("--resume", "Submit the unfinished shards of an earlier submission again.");
        this.AddFlag("--dry-run", "Print the scripts and the sbatch commands, and change nothing.");
        this.AddFormats();
    }

    public override void Execute(ParseResult parsed, Terminal terminal)
    {
        var source = parsed.LoadStudy(terminal);
        int shards = parsed.Value("--shards")!.AsInt();
        Require.Count("--shards", shards, MostShards);
        var runner = Rehearse(source, shards, parsed);

        string[] mergeFlags = ["--update", .. FlagsForMerge.Where(parsed.Flag)];
        var request = new SbatchRequest(sbatchArguments, shards);
        var job = new ArrayJob(AbsoluteFolder(parsed), shards, ShardOptions(parsed), mergeFlags, request);
        var submission = new Submission(job, runner)
        {
            Resume = parsed.Flag("--resume"),
            Force = parsed.Forces(),
            MergedNames = MergedNames(parsed, source.Study),
        };
        int[] tasks = submission.ShardsToRun();
        if (parsed.Flag("--dry-run"))
        {
            terminal.Output.Write(job.Describe(tasks));
            return;
        }

        Sbatch.CheckInstalled();
        var dispatch = new Dispatch(job, tasks, terminal);
        if (request.IsTest)
        {
            dispatch.Test();
            return;
        }

        dispatch.Queue(submission);
    }

    private static string[] MergedNames(ParseResult parsed, Study study)
    {
        var drawn = parsed.WantsFigures() ? study.ObservableNames() : [];
        return [Checkpoint.FileName, .. ResultNames.Of(Delivery.EstimateTables, parsed.WantsCsv(), drawn)];
    }

    /// <summary>Sets up the first shard, so that what the nodes would refuse is refused before it is queued.</summary>
    private static Runner Rehearse(StudySource source, int shards, ParseResult parsed)
    {
        _ = parsed.CheckpointInterval();

        // The nodes may have wider vectors than the machine that submits, so the width is checked apart.
        var machine = parsed.Machine() with { VectorWidth = null };
        var locator = source.Document.Locator;
        var runner = locator.Guard(() => new Runner(source.Study, machine));
        locator.Guard(() => runner.Start(shard: 0, shards));

        var width = parsed.Value("--vector-width");
        if (width is not null && width.AsInt() is not (128 or 256 or 512))
        {
            throw width.Fault($"must be 128, 256 or 512");
        }

        return runner;
    }

    private static string AbsoluteFolder(ParseResult parsed)
    {
        string folder = Path.GetFullPath(parsed.RequiredText("--output"));
        if (Path.DirectorySeparatorChar == '/' && folder.Contains('\\'))
        {
            throw InputException.Because($"{folder}: Slurm cannot write a log to a path that has a backslash");
        }

        return folder;
    }

    /// <summary>The options that are passed on to every shard, as they were typed.</summary>
    private static string[] ShardOptions(ParseResult parsed)
    {
        List<string> words = [];
        foreach (string option in OptionsForShards)
        {
            string? value = parsed.Text(option);
            if (value is not null)
            {
                words.Add(option);
                words.Add(value);
            }
        }

        return [.. words];
    }
}
