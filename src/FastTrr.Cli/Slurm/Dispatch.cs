using FastTrr.Cli.Display;

namespace FastTrr.Cli.Slurm;

/// <summary>Hands a submission's two jobs to Slurm, and says what became of them.</summary>
/// <param name="job">The scripts and arguments.</param>
/// <param name="tasks">The shards to run.</param>
/// <param name="terminal">Where to report.</param>
internal sealed class Dispatch(ArrayJob job, int[] tasks, Terminal terminal)
{
    /// <summary>A signal must not end the process while earlier shards are set aside.</summary>
    private readonly CancellationToken cancellation = terminal.AcceptInterrupts();

    /// <summary>Asks Slurm whether and when the jobs would run. The folder is not touched.</summary>
    public void Test()
    {
        var scripts = Directory.CreateTempSubdirectory("fasttrr-");
        try
        {
            foreach (var (name, text) in job.Scripts)
            {
                File.WriteAllText(Path.Join(scripts.FullName, name), text);
            }

            if (tasks.Length > 0)
            {
                terminal.Say(Submit(job.ArrayArguments(tasks, scripts.FullName)).Remarks);
            }

            terminal.Say(Submit(job.MergeArguments(arrayJob: null, scripts.FullName)).Remarks);
            terminal.Say("Slurm would accept the jobs. Nothing was submitted or changed.");
        }
        finally
        {
            scripts.Delete(recursive: true);
        }
    }

    public void Queue(Submission submission)
    {
        if (tasks.Length == 0)
        {
            submission.Commit(tasks, queue: () => terminal.Say("Every shard is finished."));
            ReportMerge(Submit(job.MergeArguments(arrayJob: null, job.Folder)));
            return;
        }

        QueuedJob? array = null;
        string[] discarded = submission.Commit(tasks, queue: () =>
        {
            array = Submit(job.ArrayArguments(tasks, job.Folder)).Job;
        });
        terminal.Say($"Submitted {Describe(array)}, an array of {tasks.Length} of {job.Shards} shards.");
        ReportDiscarded(discarded);
        ReportMerge(SubmitMergeAfter(array));
    }

    private static string Describe(QueuedJob? queued) => queued switch
    {
        null => "a job",
        { Cluster: null } => $"job {queued.Id}",
        _ => $"job {queued.Id} on {queued.Cluster}",
    };

    private SbatchReply Submit(string[] arguments)
    {
        terminal.Heartbeat.Activity = "Waiting for Slurm";
        return Sbatch.Submit(arguments, cancellation);
    }

    private SbatchReply SubmitMergeAfter(QueuedJob? array)
    {
        string remedy = "The shards are queued. Once they have ended, merge them with: "
            + Shell.CommandLine(["bash", Path.Join(job.Folder, ArrayJob.MergeScriptName)]);
        if (array is null)
        {
            throw new IOException($"sbatch printed no id for the merge to wait for. {remedy}");
        }

        try
        {
            return Submit(job.MergeArguments(array, job.Folder));
        }
        catch (IOException fault)
        {
            throw new IOException($"{fault.Message}\n{remedy}", fault);
        }
    }

    private void ReportMerge(SbatchReply reply)
    {
        terminal.Say($"Submitted {Describe(reply.Job)}, which merges the shards into {job.Folder}.");

        // With --wait, sbatch ends as the job does.
        if (!reply.Succeeded && !cancellation.IsCancellationRequested)
        {
            throw new IOException($"the merge failed; see its log in {Path.Join(job.Folder, ArrayJob.LogFolder)}");
        }
    }

    /// <summary>Shards mostly hold the same names, so they share a line.</summary>
    private void ReportDiscarded(string[] paths)
    {
        var alike = paths
            .GroupBy(path => Path.GetFileName(Path.GetDirectoryName(path)), Path.GetFileName)
            .GroupBy(names => string.Join(", ", names), names => names.Key);
        foreach (var folders in alike)
        {
            terminal.Say($"Removed {folders.Key} from {Terminal.FirstFew([.. folders!])}");
        }
    }
}
