using System.Diagnostics;
using System.Text.RegularExpressions;

namespace FastTrr.Cli.Slurm;

/// <summary>A job that Slurm has accepted.</summary>
/// <param name="Id">Its number.</param>
/// <param name="Cluster">Where it went, if there was a choice.</param>
internal sealed record QueuedJob(string Id, string? Cluster = null);

/// <summary>How a call of sbatch ended.</summary>
/// <param name="Succeeded">Whether its exit code was 0.</param>
/// <param name="Job">The job that it named, if any.</param>
/// <param name="Remarks">What it wrote to standard error.</param>
internal sealed record SbatchReply(bool Succeeded, QueuedJob? Job, string Remarks);

/// <summary>Calls sbatch, with its arguments passed as they are and through no shell.</summary>
internal static partial class Sbatch
{
    /// <summary>These stand for --array and --wait, which must not reach both jobs.</summary>
    private static readonly string[] WithheldVariables = ["SBATCH_ARRAY_INX", "SBATCH_WAIT"];

    /// <summary>"id" or "id;cluster". A site's wrapper may print notices around it, or ignore --parsable.</summary>
    [GeneratedRegex(
        @"^(Submitted batch job )?(?<id>[0-9]+)((;| on cluster )(?<cluster>\S+))?\s*$",
        RegexOptions.Multiline | RegexOptions.RightToLeft)]
    private static partial Regex JobLine { get; }

    public static void CheckInstalled()
    {
        string searchPath = Environment.GetEnvironmentVariable("PATH") ?? "";
        string[] folders = searchPath.Split(Path.PathSeparator);
        if (!folders.Any(folder => File.Exists(Path.Join(folder, "sbatch"))))
        {
            throw new IOException(
                "sbatch is not on the PATH. Submit from a Slurm login node, or see the scripts with --dry-run");
        }
    }

    /// <summary>Submits the script that is the last argument.</summary>
    /// <exception cref="IOException">Slurm did not accept it.</exception>
    public static SbatchReply Submit(string[] arguments, CancellationToken cancellation)
    {
        var reply = Call(arguments, cancellation);
        if (reply.Succeeded || reply.Job is not null)
        {
            return reply;
        }

        string script = Path.GetFileName(arguments[^1]);
        if (cancellation.IsCancellationRequested)
        {
            throw new IOException($"sbatch was interrupted; see with squeue whether it had queued {script}");
        }

        string hint = reply.Remarks.Contains("Invalid job array specification", StringComparison.Ordinal)
            ? ". Take no more --shards than the cluster's MaxArraySize, which 'scontrol show config' prints"
            : "";
        throw new IOException($"sbatch did not accept {script}: {reply.Remarks}{hint}");
    }

    private static SbatchReply Call(string[] arguments, CancellationToken cancellation)
    {
        var start = new ProcessStartInfo("sbatch", arguments)
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        foreach (string variable in WithheldVariables)
        {
            start.Environment.Remove(variable);
        }

        using Process process = Process.Start(start)!;
        using var stopping = cancellation.Register(() => process.Kill(entireProcessTree: true));

        // Both pipes are read at once, or sbatch could fill one and wait for ever.
        Task<string> errors = process.StandardError.ReadToEndAsync(CancellationToken.None);
        string output = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        return new SbatchReply(process.ExitCode == 0, JobIn(output), errors.GetAwaiter().GetResult().Trim());
    }

    private static QueuedJob? JobIn(string output)
    {
        var line = JobLine.Match(output);
        if (!line.Success)
        {
            return null;
        }

        var cluster = line.Groups["cluster"];
        return new QueuedJob(line.Groups["id"].Value, cluster.Success ? cluster.Value : null);
    }
}
