using FastTrr.IO.Storage;
using FastTrr.IO.Studies;
using FastTrr.IO.Text;
using FastTrr.Running;
using FastTrr.Systems;

namespace FastTrr.Cli.Slurm;

/// <summary>A job array's folder: which of its shards are still to run, and the files that they need.</summary>
internal sealed class Submission(ArrayJob job, Runner runner)
{
    private const string Remedy = "use --resume to submit its unfinished shards again, or --force to start afresh";

    private static readonly string[] NamesInShard =
        [Checkpoint.FileName, ResponseTable.Stored.ParquetName, MomentTable.Stored.ParquetName];

    /// <summary>Whether to go on with an earlier submission.</summary>
    public required bool Resume { get; init; }

    /// <summary>Whether earlier results may be replaced.</summary>
    public required bool Force { get; init; }

    /// <summary>The names that the merge will write, which must be free by the same rule as the rest.</summary>
    public required string[] MergedNames { get; init; }

    private Overwrite Rule => Overwrite.OwnFiles(Force);

    private string StudyPath => Path.Join(job.Folder, ArrayJob.StudyName);

    private bool WasSubmittedBefore => File.Exists(StudyPath);

    /// <summary>Changes nothing in the folder.</summary>
    public int[] ShardsToRun()
    {
        var shards = Enumerable.Range(0, job.Shards);
        if (!Resume)
        {
            return [.. shards];
        }

        using var notInputs = Inputs.Apart();
        RefuseAnotherStudy();
        return [.. shards.Where(shard => !IsFinished(shard))];
    }

    /// <summary>
    /// Writes the study and the scripts and, unless it resumes, discards earlier shards. A task may start at once and
    /// takes up any checkpoint that it finds, so all this is done before the job is queued, and undone if it is not.
    /// </summary>
    /// <param name="tasks">The shards to run.</param>
    /// <param name="queue">Hands the job to Slurm, and throws if that refuses it.</param>
    /// <returns>The paths of the files that were discarded.</returns>
    public string[] Commit(int[] tasks, Action queue)
    {
        bool mayHoldResults = Force || (Resume && WasSubmittedBefore);
        using var folder = OutputFolder.Claim(job.Folder, Rule, mayHoldResults, Remedy);
        if (!Resume && !Force && Authorship.IsOwn(StudyPath))
        {
            throw InputException.Because($"{job.Folder} already holds a submission; {Remedy}");
        }

        folder.CheckAhead(MergedNames);
        int[] earlierShards = [.. job.ShardsWithFolders().Order()];
        Rule.Check(earlierShards.Intersect(tasks).SelectMany(PathsInShard));
        string[] discarded = Resume ? [] : [.. earlierShards.SelectMany(ResultsOf)];

        using var staged = new StagedFiles(Rule);
        foreach (var file in Files())
        {
            staged.Add(folder[file.Name], file.Write);
        }

        staged.Remove(discarded);
        staged.Commit(confirm: () => WithLogFolder(folder[ArrayJob.LogFolder], queue));
        return discarded;
    }

    /// <summary>Slurm makes no folder for a log, and fails the job without a word if there is none.</summary>
    private static void WithLogFolder(string path, Action queue)
    {
        bool isNew = !Directory.Exists(path);
        Directory.CreateDirectory(path);
        try
        {
            queue();
        }
        catch when (isNew && !Directory.EnumerateFileSystemEntries(path).Any())
        {
            Directory.Delete(path);
            throw;
        }
    }

    private IEnumerable<OutputFile> Files()
    {
        // A study that is resumed is in place, and may be the very file that the user named.
        if (!Resume || !WasSubmittedBefore)
        {
            yield return OutputFile.OfText(ArrayJob.StudyName, StudyWriter.ToToml(runner.Study));
        }

        foreach (var (name, text) in job.Scripts)
        {
            yield return OutputFile.OfText(name, text);
        }
    }

    private IEnumerable<string> PathsInShard(int shard) =>
        NamesInShard.Select(name => Path.Join(job.ShardFolder(shard), name));

    private void RefuseAnotherStudy()
    {
        if (!WasSubmittedBefore)
        {
            return;
        }

        var submitted = StudySource.Load(StudyPath).Study;
        string? difference = StudyDifference.Between(submitted, runner.Study, anySampling: false);
        if (difference is not null)
        {
            throw InputException.Because($"cannot resume, because {StudyPath} differs from this study: {difference}");
        }
    }

    /// <summary>Throws for a checkpoint that the shard would refuse on its node.</summary>
    private bool IsFinished(int shard)
    {
        var saved = Checkpoint.Read(job.ShardFolder(shard));
        return saved is not null && runner.Resume(saved, shard, job.Shards).Parts[0].IsFinished;
    }

    /// <summary>An earlier shard's results, and whatever else would stand in its new task's way.</summary>
    private string[] ResultsOf(int shard)
    {
        // This also refuses a shard that is still running.
        using var folder = OutputFolder.Claim(job.ShardFolder(shard), Rule, mayHoldResults: Force, Remedy);
        string[] results = ResultNames.WrittenTo(folder.Path, exceptNames: []);
        var obstacles = shard < job.Shards ? PathsInShard(shard).Where(File.Exists) : [];
        return [.. results.Except(Overwrite.InputsAmong(results)).Union(obstacles)];
    }
}
