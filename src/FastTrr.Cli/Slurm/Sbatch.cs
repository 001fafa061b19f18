using System.Diagnostics;

namespace FastTrr.Cli.Slurm;

/// <summary>Calls sbatch, with its arguments passed as they are and through no shell.</summary>
internal static class Sbatch
{
    public static void CheckInstalled()
    {
        if (!(Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator).Any(folder => File.Exists(Path.Join(folder, "sbatch"))))
        {
            throw new IOException("sbatch is not on the PATH. Submit from a Slurm login node, or see the scripts with --dry-run");
        }
    }

    /// <summary>Returns the job's id.</summary>
    public static string Submit(string[] arguments)
    {
        using var process = Process.Start(new ProcessStartInfo("sbatch", arguments) { RedirectStandardOutput = true, RedirectStandardError = true })!;
        var errors = process.StandardError.ReadToEndAsync();
        string id = process.StandardOutput.ReadToEnd().Trim().Split('\n')[^1].Split(';')[0];
        process.WaitForExit();
        return process.ExitCode == 0 && long.TryParse(id, out _)
            ? id
            : throw new IOException($"sbatch did not accept {Path.GetFileName(arguments[^1])}: {errors.GetAwaiter().GetResult().Trim()}");
    }
}
