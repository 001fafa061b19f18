using FastTrr.Cli;
using FastTrr.IO;

namespace FastTrr.Tests.Cli;

/// <summary>What a submission asks of sbatch, and what it does to its folder. sbatch is a stand-in here.</summary>
public class SubmitTests : UsersFolder
{
    private const string Submit = "fasttrr submit study.toml --shards 2 -o job";

    /// <summary>It keeps to the manual where it matters, and notes the jobs that it takes in queue.txt.</summary>
    private const string StandIn = """
        #!/bin/bash
        for word; do
          case $word in
            --tiem*) echo "sbatch: unrecognized option" >&2; exit 1;;
            --array=0-1999) echo "sbatch: error: Invalid job array specification" >&2; exit 1;;
            --dependency=*) [ -z "$REFUSE_MERGE" ] || { echo "sbatch: too many jobs" >&2; exit 1; };;
            --test-only) echo "sbatch: Job 7 to start at noon" >&2; exit 0;;
            --clusters=*) cluster=";east";;
            --quiet) quiet=1;;
          esac
        done
        echo "$* $SBATCH_ARRAY_INX" >> queue.txt
        ls job/shard-*/checkpoint.bin >> seen-by-tasks.txt 2> /dev/null
        [ -n "$quiet" ] || printf 'Welcome to the cluster\n42%s\n' "$cluster"
        """;

    public SubmitTests()
    {
        Write("bin/sbatch", StandIn);
        Write("rates.csv", Rates);
        WriteStudy("study.toml", "rates.csv");
    }

    private string[] Queue => File.Exists(At("queue.txt")) ? File.ReadAllLines(At("queue.txt")) : [];

    [Theory]
    [InlineData("--array=%3")]
    [InlineData("--array %3")]
    [InlineData("--arr=0-1%3")]
    [InlineData("-a 0-1%3")]
    [InlineData("-a%3")]
    [InlineData("-Qa %3 --quiet")]
    public void EverySpellingOfTheArrayLimitsTheTasksAndSparesTheMerge(string options)
    {
        var (array, merge) = CommandsFor(options);

        Assert.Matches(@"\.log'? --array=0-1%3 \S+$", array);
        Assert.Matches(@"\.log'? --dependency=afterany:ARRAY_JOB \S+$", merge);
    }

    [Fact]
    public void OnlyTheMergeIsWaitedFor()
    {
        var (array, merge) = CommandsFor("-HW --wait-all-nodes 1 -Jaway");

        Assert.Contains(" -H --wait-all-nodes 1 -Jaway --array=0-1 ", array);
        Assert.Contains(" -H --wait-all-nodes 1 -Jaway --dependency=afterany:ARRAY_JOB --wait ", merge);
    }

    [Fact]
    public void BothJobsAppendToALogThatTheUserNames()
    {
        string[] lines = DryRun("--output=run.log").Output.Split('\n');

        Assert.Equal(2, lines.Count(line => line.Contains(" --output=run.log ")));
        Assert.Equal(2, lines.Count(line => line == "#SBATCH --open-mode=append"));
    }

    [Theory]
    [InlineData("--array=0-7", "the tasks are the shards 0-1")]
    [InlineData("--time", "--time needs a value")]
    [InlineData("-p --hold", "-p needs a value")]
    [InlineData("--hold 5", "'5' belongs to no option")]
    [InlineData("--wrap=date", "would not submit the study")]
    public void WhatCannotWorkIsRefusedBeforehand(string options, string cause)
    {
        var (code, _, errors) = DryRun(options);

        Assert.Equal(BadInput, code);
        Assert.Contains(cause, errors);
    }

    [LinuxFact]
    public void QuietAndAnArrayFromTheEnvironmentDoNotDisturbTheMerge()
    {
        AssertSucceeds($"export SBATCH_ARRAY_INX=0-99; {Submit} -- --quiet");

        Assert.Contains("--dependency=afterany:42 ", Queue[1]);
        Assert.DoesNotContain("0-99", Queue[1]);
    }

    [LinuxFact]
    public void TheMergeFollowsTheArrayToItsCluster()
    {
        AssertSucceeds($"{Submit} -- --clusters=west,east");

        Assert.Contains("--dependency=afterany:42 --clusters=east ", Queue[1]);
    }

    [LinuxFact]
    public void ATestQueuesAndWritesNothing()
    {
        string output = AssertSucceeds($"{Submit} -- --test-only");

        Assert.Contains("to start at noon", output);
        Assert.Empty(Queue);
        Assert.False(Directory.Exists(At("job")));
    }

    [LinuxFact]
    public void TooLargeAnArrayIsExplainedAndLeavesNothing()
    {
        var (code, _, errors) = WithStandIn("fasttrr submit study.toml --samples 1e10 --shards 2000 -o job");

        Assert.Equal(Failed, code);
        Assert.Contains("MaxArraySize", errors);
        Assert.False(Directory.Exists(At("job")));
    }

    [LinuxFact]
    public void ARejectionKeepsTheEarlierShards()
    {
        FinishShard("shard-0");
        var before = Snapshot("job");

        var (code, _, _) = WithStandIn($"{Submit} --force -- --tiem=1:00");

        Assert.Equal(Failed, code);
        Assert.Equal(before, Snapshot("job"));
    }

    [LinuxFact]
    public void AnAcceptedJobFindsNoEarlierShardButTheUsersCopyStays()
    {
        FinishShard("shard-0");
        FinishShard("shard-0-copy");
        Write("job/shard-0/notes.txt", "mine");

        string output = AssertSucceeds($"{Submit} --force");

        Assert.Equal(["job/shard-0-copy/checkpoint.bin"], File.ReadAllLines(At("seen-by-tasks.txt")).Distinct());
        Assert.Equal(["notes.txt"], NamesIn("job/shard-0"));
        Assert.Contains("Removed checkpoint.bin, responses.parquet, moments.parquet from shard-0", output);
    }

    [LinuxFact]
    public void IfOnlyTheMergeIsRejectedTheUserLearnsHowToMerge()
    {
        var (code, _, errors) = WithStandIn($"export REFUSE_MERGE=1; {Submit}");

        Assert.Equal(Failed, code);
        Assert.Contains($"bash {At("job/merge.sbatch")}", errors);
        Assert.True(File.Exists(At("job/submitted-study.toml")));
    }

    [LinuxFact]
    public void AUsersScriptIsNotReplacedUnasked()
    {
        string script = Write("job/merge.sbatch", "#!/bin/bash\necho mine\n");

        var (code, _, errors) = WithStandIn(Submit);

        Assert.Equal(BadInput, code);
        Assert.Contains($"{script} exists", errors);
        Assert.Empty(Queue);
    }

    [LinuxFact]
    public void TheSubmittedStudyCanBeResumedButNotReplacedByItself()
    {
        const string Again = "fasttrr submit job/submitted-study.toml --shards 2 -o job";
        AssertSucceeds($"{Submit} && {Again} --resume");

        var (code, _, errors) = WithStandIn($"{Again} --force");

        Assert.Equal(BadInput, code);
        Assert.Contains("is one of the inputs", errors);
    }

    [LinuxFact]
    public void AMergeOfNothingSaysSo()
    {
        var (code, _, errors) = WithStandIn($"{Submit} && bash job/merge.sbatch");

        Assert.Equal(Failed, code);
        Assert.Contains("no shard has saved a checkpoint", errors);
    }

    [LinuxFact]
    public void TheScriptsOfTheBuiltExecutableRunInAnEmptyEnvironment()
    {
        string executable = Path.ChangeExtension(typeof(App).Assembly.Location, extension: null);

        AssertSucceeds($"""
            '{executable}' submit study.toml --shards 1 -o job --no-plot &&
            env -i SLURM_ARRAY_TASK_ID=0 /bin/bash job/shards.sbatch &&
            env -i /bin/bash job/merge.sbatch
            """);

        Assert.False(ResultFolder.Read(At("job")).IsPartial);
    }

    private void FinishShard(string name) =>
        Succeeds("run", At("study.toml"), "--shard", "0/2", "--no-plot", "-o", At($"job/{name}"));

    private (int Code, string Output, string Errors) DryRun(string options) => Command(
        ["submit", At("study.toml"), "--shards", "2", "-o", At("job"), "--dry-run", "--", .. options.Split(' ')]);

    private (string Array, string Merge) CommandsFor(string options)
    {
        string[] lines = DryRun(options).Output.TrimEnd().Split('\n');
        return (lines[^2], lines[^1]);
    }

    private (int Code, string Output, string Errors) WithStandIn(string script) =>
        Bash($"chmod +x bin/sbatch || exit 99\nPATH=$PWD/bin:$PATH\n{script}");

    private string AssertSucceeds(string script)
    {
        var (code, output, errors) = WithStandIn(script);
        Assert.True(code == 0, errors);
        return output;
    }
}
