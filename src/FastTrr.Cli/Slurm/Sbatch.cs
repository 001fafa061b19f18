using System.Diagnostics;

namespace FastTrr.Cli.Slurm;

/// <summary>Calls sbatch, with its arguments passed as they are and through no shell.</summary>
internal static class Sbatch
{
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

    /// <summary>Submits the script that is the last argument, and returns the job's id.</summary>
    public static string Submit(string[] arguments)
    {
        var start = new ProcessStartInfo("sbatch", arguments)
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        using Process process = Process.Start(start)!;

        // Both pipes are read at once, or sbatch could fill one and wait for ever.
        Task<string> errors = process.StandardError.ReadToEndAsync();
        string output = process.StandardOutput.ReadToEnd();
        process.WaitForExit();

        string id = JobId(output);
        if (process.ExitCode != 0 || !long.TryParse(id, out _))
        {
            string script = Path.GetFileName(arguments[^1]);
            throw new IOException($"sbatch did not accept {script}: {errors.GetAwaiter().GetResult().Trim()}");
        }

        return id;
    }

    /// <summary>With --parsable, the last line is "id" or "id;cluster". A site may print notices before it.</summary>
    private static string JobId(string output)
    {
        string lastLine = output.Trim().Split('\n')[^1];
        return lastLine.Split(';')[0];
    }
}
