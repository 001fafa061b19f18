using FastTrr.IO.Storage;
using FastTrr.IO.Studies;
using FastTrr.Running;
using FastTrr.Systems;

namespace FastTrr.Cli.Slurm;

/// <summary>A job array's folder: which of its shards are still to run, and the files that they need.</summary>
internal sealed class Submission(ArrayJob job, Runner runner)
{
    private const string Remedy = "use --resume to submit its unfinished shards again, or --force to start afresh";

    /// <summary>Whether to go on with an earlier submission.</summary>
    public required bool Resume { get; init; }

    /// <summary>Whether earlier results may be replaced.</summary>
    public required bool Force { get; init; }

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

        RefuseAnotherStudy();
        return [.. shards.Where(shard => !IsFinished(shard))];
    }

    /// <summary>Writes the study and the scripts. Unless it resumes, it first clears away earlier shards.</summary>
    public void PrepareFolder()
    {
        bool mayHoldResults = Force || (Resume && WasSubmittedBefore);
        using var folder = OutputFolder.Claim(job.Folder, mayHoldResults, Remedy);
        if (!Resume)
        {
            ClearEarlierSubmission();
        }

        var study = OutputFile.OfText(ArrayJob.StudyName, StudyWriter.ToToml(runner.Study));
        var scripts = job.Scripts.Select(script => OutputFile.OfText(script.Name, script.Text));
        folder.Add([study, .. scripts]);
        Directory.CreateDirectory(folder[ArrayJob.LogFolder]);
    }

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

    private void ClearEarlierSubmission()
    {
        if (WasSubmittedBefore && !Force)
        {
            throw InputException.Because($"{job.Folder} already holds a submission; {Remedy}");
        }

        // A task always resumes, so it would take up any checkpoint that is left.
        foreach (string path in job.ExistingShardFolders())
        {
            using var shardFolder = OutputFolder.Claim(path, mayHoldResults: Force, Remedy);
            shardFolder.RemoveResults(except: []);
        }
    }
}
