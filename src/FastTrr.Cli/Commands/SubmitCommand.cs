using System.CommandLine;
using System.Text;
using FastTrr.Cli.Display;
using FastTrr.Cli.Slurm;
using FastTrr.Input;
using FastTrr.IO.Storage;
using FastTrr.IO.Studies;
using FastTrr.Running;
using FastTrr.Systems;

namespace FastTrr.Cli.Commands;

internal sealed class SubmitCommand : Verb
{
    private readonly string[] sbatchArguments;

    public SubmitCommand(string[] sbatchArguments)
        : base("submit", "Run a study as a Slurm job array, with a job that merges the shards. Arguments after -- go to sbatch.")
    {
        this.sbatchArguments = sbatchArguments;
        AddOption("--shards", "The number of array tasks.", required: true);
        AddOutput("The output folder, on a file system that the nodes share.", required: true);
        AddStudy();
        AddMachine();
        AddOption("--checkpoint-interval", "Seconds between checkpoints. Default: 60.");
        AddFlag("--resume", "Submit the unfinished shards of an earlier submission again.");
        AddFlag("--dry-run", "Print the scripts and the sbatch commands, and change nothing.");
        AddFormats();
    }

    public override int Execute(ParseResult parsed, Terminal terminal)
    {
        var source = LoadStudy(parsed, terminal);
        int shards = Value(parsed, "--shards")!.AsInt();
        Require.Count("--shards", shards, 100_000);
        RunCommand.CheckpointInterval(Value(parsed, "--checkpoint-interval"));

        // The nodes may have wider vectors than the machine that submits.
        var runner = source.Document.Locator.Guard(() => new Runner(source.Study, Machine(parsed) with { VectorWidth = null }));
        source.Document.Locator.Guard(() => runner.Start(0, shards));
        if (Value(parsed, "--vector-width") is { } width && width.AsInt() is not (128 or 256 or 512))
        {
            throw width.Fault($"must be 128, 256 or 512");
        }

        string path = parsed.GetRequiredValue<string>("--output") is { Length: > 0 } given ? Path.GetFullPath(given) : throw InputException.Because($"-o is empty");
        string[] runOptions = [.. ((string[])["--threads", "--vector-width", "--checkpoint-interval"]).SelectMany(name => parsed.GetValue<string>(name) is { } value ? (string[])[name, value] : [])];
        var job = new ArrayJob(path, shards, runOptions, [.. ((string[])["--csv", "--no-plot"]).Where(parsed.GetValue<bool>)], sbatchArguments);
        bool resume = parsed.GetValue<bool>("--resume");
        int[] tasks = resume ? Unfinished(job, runner) : [.. Enumerable.Range(0, shards)];
        if (parsed.GetValue<bool>("--dry-run"))
        {
            terminal.Output.Write(job.Describe(tasks));
            return App.Done;
        }

        Sbatch.CheckInstalled();
        Prepare(job, source.Study, parsed, resume);
        string? array = tasks.Length > 0 ? Sbatch.Submit(job.ArrayArguments(tasks)) : null;
        terminal.Say(array is null ? "Every shard is finished." : $"Submitted job {array}, an array of {tasks.Length} of {shards} shards.");
        terminal.Say($"Submitted job {Sbatch.Submit(job.MergeArguments(array))}, which merges the shards into {path}.");
        return App.Done;
    }

    private static int[] Unfinished(ArrayJob job, Runner runner)
    {
        string stored = Path.Join(job.Folder, ArrayJob.StudyName);
        if (File.Exists(stored) && StudyDifference.Between(StudySource.Load(stored).Study, runner.Study, anySampling: false) is { } difference)
        {
            throw InputException.Because($"cannot resume, because {stored} differs from this study: {difference}");
        }

        return [.. Enumerable.Range(0, job.Shards).Where(shard =>
            Checkpoint.Read(job.ShardFolder(shard)) is not { } state || !runner.Resume(state, shard, job.Shards).Parts[0].IsFinished)];
    }

    private static void Prepare(ArrayJob job, Study study, ParseResult parsed, bool resume)
    {
        const string Remedy = "use --resume to submit its unfinished shards again, or --force to start afresh";
        using var folder = Claim(parsed, "", mayHoldResults: resume && File.Exists(Path.Join(job.Folder, ArrayJob.StudyName)), remedy: Remedy);
        if (!resume)
        {
            if (File.Exists(folder[ArrayJob.StudyName]) && !parsed.GetValue<bool>("--force"))
            {
                throw InputException.Because($"{job.Folder} already holds a submission; {Remedy}");
            }

            foreach (string shard in job.ExistingShardFolders())
            {
                using var earlier = OutputFolder.Claim(shard, parsed.GetValue<bool>("--force"), Remedy);
                earlier.Replace([]);
            }
        }

        (string Name, string Text)[] files = [(ArrayJob.StudyName, StudyWriter.ToToml(study)), .. job.Scripts];
        folder.Add(files.Select(file => (file.Name, (Action<Stream>)(stream => stream.Write(Encoding.UTF8.GetBytes(file.Text))))));
        Directory.CreateDirectory(folder[ArrayJob.LogFolder]);
    }
}
