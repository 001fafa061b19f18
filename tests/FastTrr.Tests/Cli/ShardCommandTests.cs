using System.Diagnostics;
using FastTrr.IO;

namespace FastTrr.Tests.Cli;

/// <summary>A run in shards, by hand or through Slurm's job scripts.</summary>
public class ShardCommandTests : Scratch
{
    /// <summary>Quotes, a command substitution and Slurm's placeholder sign.</summary>
    private const string AwkwardName = "it's $(a) \"b\" 100%";

    [Fact]
    public void MergeReportsMissingShards()
    {
        Succeeds("run", "four-state-step", "--samples", "3e4", "--shard", "0/3", "-o", At("first"));
        Succeeds("run", "four-state-step", "--samples", "3e4", "--shard", "2/3", "-o", At("last"));

        var (_, errors) = Succeeds("merge", At("first"), At("last"), "-o", At("merged"));

        Assert.Contains("missing or unfinished: 1", errors);
        Assert.True(ResultFolder.Read(At("merged")).IsPartial);
    }

    [LinuxFact]
    public void ADryRunPassesOnSbatchOptionsAndWritesNothing()
    {
        string plan = DryRunOfTwoShards();

        Assert.Contains("--time=5 --comment 'a b' --array=0-1%1", plan);
        Assert.False(Directory.Exists(At(AwkwardName)));
    }

    [LinuxFact]
    public void TheJobScriptsRunInAFolderWithAnAwkwardName()
    {
        string plan = DryRunOfTwoShards();
        Write(Path.Join(AwkwardName, "submitted-study.toml"), StudyFile.ToToml(Studies.Step.Taking(1e4)));

        RunAsSlurmWould(ScriptIn(plan, "shards.sbatch"), task: "0");
        RunAsSlurmWould(ScriptIn(plan, "shards.sbatch"), task: "1");
        RunAsSlurmWould(ScriptIn(plan, "merge.sbatch"), task: "");

        Result merged = ResultFolder.Read(At(AwkwardName));
        Assert.False(merged.IsPartial);
        Assert.Equal(10_000, merged.Responses[0].Samples);
    }

    private static string ScriptIn(string plan, string name)
    {
        string section = plan.Split("# ---- ").Single(text => text.StartsWith(name, StringComparison.Ordinal));
        return section[name.Length..].TrimStart();
    }

    private static void RunAsSlurmWould(string script, string task)
    {
        var start = new ProcessStartInfo("bash", ["-c", script]) { RedirectStandardOutput = true };
        start.Environment["SLURM_ARRAY_TASK_ID"] = task;

        using var bash = Process.Start(start);
        bash.WaitForExit();
        Assert.Equal(0, bash.ExitCode);
    }

    private string DryRunOfTwoShards()
    {
        var (plan, _) = Succeeds(
            "submit", "four-state-step",
            "--shards", "2",
            "--samples", "1e4",
            "-o", At(AwkwardName),
            "--dry-run",
            "--", "--time=5", "--array=%1", "--comment", "a b");
        return plan;
    }
}
