using System.Xml.Linq;
using FastTrr.IO;
using FastTrr.IO.Storage;
using FastTrr.Running;

namespace FastTrr.Tests.Cli;

public class CommandTests : Scratch
{
    [Fact]
    public void InitThenRunWritesTablesFiguresAndASummary()
    {
        Assert.Contains("ion-channel", Succeeds("init").Output);
        Succeeds("init", "four-state-step", "-o", At("my study.toml"));
        string summary = Succeeds("run", At("my study.toml"), "--samples", "10_000", "--threads", "3", "--vector-width", "128", "--estimators", "TRR,path_weight", "-o", At("out")).Output;
        Assert.Matches(@"10,000 samples in 3 setups\n128-bit vectors, 3 threads, .* samples/s", summary);
        Assert.Equal(["checkpoint.bin", "moments.parquet", "responses-X.svg", "responses.parquet"], Names("out"));
        Check.Identical(Studies.Step.Where(run => run with { Samples = 10_000, Estimators = [Estimator.Trr, Estimator.PathWeight] }).Run(), ResultFolder.Read(At("out")));

        string figure = File.ReadAllText(At("out/responses-X.svg"));
        File.Delete(At("out/responses-X.svg"));
        Succeeds("plot", At("out"));
        Assert.Equal(figure, File.ReadAllText(At("out/responses-X.svg")));
    }

    [Fact]
    public void ExactWritesTheTrueResponses()
    {
        Assert.Empty(Succeeds("exact", "driven-ring", "-o", At("out"), "--quiet").Output);
        Assert.All(ResultFolder.Read(At("out")).Responses, response =>
        {
            Assert.Equal((Estimator.Exact, 0L), (response.Estimator, response.Samples));
            Check.Close(Studies.Reference("driven-ring", response), response.Values, 1e-9);
        });
    }

    [Theory]
    [InlineData("run four-state-step --epsilon 0 --force", "--epsilon: must be positive")]
    [InlineData("run four-state-step --epsilon 0,5 --force", "--epsilon: expected a number")]
    [InlineData("run four-state-step --epsilon 500 --force", "epsilon")]
    [InlineData("run four-state-step --sampels 5", "unknown option '--sampels'; did you mean '--samples'?")]
    [InlineData("run --forse four-state-step", "did you mean '--force'?")]
    [InlineData("run four-state-stop", "did you mean 'four-state-step'?")]
    [InlineData("run @missing", "neither a file nor a built-in")]
    [InlineData("run four-state-step --time-step 1 --force", "--time-step: 1 is too long")]
    [InlineData("run four-state-step --threads 0 --force", "threads")]
    [InlineData("run four-state-step --vector-width 64 --force", "64 bits is not available")]
    [InlineData("run four-state-step --shard 4/4 --force", "--shard")]
    [InlineData("run four-state-step --shard 0/2 --target-error 0.1 --force", "shards cannot see")]
    [InlineData("run four-state-step --intervals 100000 --order 12 --force", "over the limit")]
    [InlineData("run four-state-step --end 1e15 --force", "the limit is")]
    [InlineData("run four-state-step", "already holds results")]
    [InlineData("run four-state-sine --samples 1000 --resume", "perturbation.protocol is 1 against sin(pi*t)")]
    [InlineData("exact four-state-step", "already holds results")]
    [InlineData("sweep four-state-step --epsilon 0.1,-1 --force", "--epsilon: must be positive")]
    [InlineData("merge nowhere --force", "has no checkpoint.bin")]
    [InlineData("paths four-state-step --samples 5", "must end in .csv or .parquet")]
    [InlineData("analyze nothing.toml --force", "no such file")]
    [InlineData("rnu four-state-step --samples 5", "did you mean 'run'?")]
    public void BadInputExitsWithTwoAndLeavesEarlierResults(string command, string cause)
    {
        Succeeds("run", "four-state-step", "--samples", "1000", "-o", At("out"));
        var before = Snapshot("out");
        var (code, output, errors) = Command([.. command.Split(' '), "-o", At("out")]);
        Assert.Equal((2, ""), (code, output));
        Assert.Contains(cause, errors);
        Assert.DoesNotContain("   at ", errors);
        Assert.Equal(before, Snapshot("out"));
    }

    [Fact]
    public void AFolderThatCannotBeWrittenOrIsInUseIsRefused()
    {
        Assert.Equal(2, Command("run", "four-state-step", "--samples", "1e15", "-o", Path.Join(Write("file", "text"), "out")).Code);
        using var other = new OutputFolder(At("busy"));
        var (code, _, errors) = Command("run", "four-state-step", "--samples", "1e15", "-o", At("busy"), "--force");
        Assert.Equal(2, code);
        Assert.Contains("another run is writing", errors);
    }

    [Fact]
    public void ForceRemovesStaleResultsAndNothingElse()
    {
        Succeeds("run", "ion-channel", "--samples", "1000", "--csv", "-o", At("out"));
        Write("out/responses-mine.svg", "<svg/>");
        Succeeds("exact", "four-state-step", "--force", "-o", At("out"));
        Assert.Equal(["responses-X.svg", "responses-mine.svg", "responses.parquet"], Names("out"));
    }

    [Fact]
    public void ResumingKeepsTheCsvCopies()
    {
        Succeeds("run", "four-state-step", "--samples", "1000", "--csv", "-o", At("out"));
        Succeeds("run", "four-state-step", "--samples", "1000", "--resume", "-o", At("out"));
        Assert.Contains("moments.csv", Names("out"));
    }

    [Fact]
    public void UsersTextStaysText()
    {
        const string Name = "=[red]<b>&x_{1}^{2}\"/..";
        string study = Write("[odd].toml", $"[system]\ntransitions = [{{ from = 'a', to = 'b', rate = 1, reverse = 1 }}]\n[perturbation]\npotential = {{ b = 1 }}\n[observables]\n'{Name}' = {{ b = 1 }}\n[run]\nend = 1");
        Assert.Contains(Name, Succeeds("run", study, "--samples", "1000", "--csv", "-o", At("out")).Output);
        Assert.Contains(XDocument.Load(Assert.Single(Directory.GetFiles(At("out"), "*.svg"))).Descendants(), element => !element.HasElements && element.Value.Contains(Name));
        Assert.StartsWith("\"'=[red]<b>&x_{1}^{2}\"\"/..\",trr,1,0,", File.ReadLines(At("out/responses.csv")).ElementAt(1));
        Assert.Equal(Name, ResultFolder.Read(At("out")).Responses[0].Observable);
    }

    [Fact]
    public void ASweepFindsTheLawsOfTheErrors()
    {
        string summary = Succeeds("sweep", "four-state-step", "--samples", "1e5,1e6", "--epsilon", "0.0125,0.025,0.05", "--coupling", "common,independent", "--intervals", "20", "-o", At("sweep")).Output;
        Assert.Contains("best ε", summary);
        Assert.All(SweepTable.Read(At("sweep")).Where(point => point.Order > 1).GroupBy(point => (point.Estimator, point.Order, point.Coupling)), line =>
        {
            double law = -line.Key.Order + (line.Key.Estimator == Estimator.Trr ? 1 : 0) + (line.Key.Coupling == Coupling.Common ? 0.5 : 0);
            Assert.Equal(law, Sweep.Slope(line, point => point.Epsilon, point => point.StandardError, point => point.Samples), 0.15);
            Assert.Equal(-0.5, Sweep.Slope(line, point => point.Samples, point => point.StandardError, point => point.Epsilon), 0.15);
            Assert.Equal(2, Sweep.Slope(line, point => point.Epsilon, point => point.Bias, point => point.Samples), 0.01);
        });

        Succeeds("run", "four-state-step", "--samples", "1e4", "-o", At("run"));
        Succeeds("plot", At("run"), At("run"), "--orders", "2,3", "--inset", "0.5", "--inset", At("sweep"), "-o", At("figure.svg"));
        Assert.Equal(2, XDocument.Load(At("figure.svg")).Descendants().Count(element => element.Value == "relative deviation"));
    }

    [Fact]
    public void TheRelativeDeviationLeavesOutEarlyTimes()
    {
        var response = new Response("x", Estimator.Trr, 1, [0, 5, 1.1, 2.6], [0, 9, 3, 4]) { Exact = [0, 1, 1, 2], Expected = [0, 0, 2, 3] };
        var point = SweepPoint.Of(response, [0, 0.1, 0.2, 0.3], Coupling.Common, skipUntil: 0.1);
        Check.Close([0.2, Math.Sqrt(12.5), 1], [point.RelativeDeviation, point.StandardError, point.Bias], 1e-14);
    }

    [Fact]
    public void MergeReportsMissingShards()
    {
        Array.ForEach([0, 2], shard => Succeeds("run", "four-state-step", "--samples", "3e4", "--shard", $"{shard}/3", "-o", At($"s{shard}")));
        Assert.Contains("missing or unfinished: 1", Succeeds("merge", At("s0"), At("s2"), "-o", At("merged")).Errors);
        Assert.True(ResultFolder.Read(At("merged")).IsPartial);
    }

    [LinuxFact]
    public void TheJobScriptsRunInAFolderWithAnAwkwardName()
    {
        string folder = At("it's $(a) \"b\" 100%");
        string plan = Succeeds("submit", "four-state-step", "--shards", "2", "--samples", "1e4", "-o", folder, "--dry-run", "--", "--time=5", "--array=%1", "--comment", "a b").Output;
        Assert.Contains("--time=5 --comment 'a b' --array=0-1%1", plan);
        Assert.False(Directory.Exists(folder));

        // Run the printed scripts as Slurm would. In a test, this program is the test host, so name the real one.
        Write(Path.Join(Path.GetFileName(folder), "submitted-study.toml"), StudyFile.ToToml(Studies.Step.Taking(1e4)));
        string[] scripts = plan.Split("# ---- ")[1..3];
        foreach (var (script, task) in ((int, string)[])[(0, "0"), (0, "1"), (1, "")])
        {
            string text = System.Text.RegularExpressions.Regex.Replace(scripts[script].Split('\n', 2)[1], @"exec \S+", "exec dotnet");
            using var bash = System.Diagnostics.Process.Start(new System.Diagnostics.ProcessStartInfo("bash", ["-c", text]) { Environment = { ["SLURM_ARRAY_TASK_ID"] = task }, RedirectStandardOutput = true });
            bash.WaitForExit();
            Assert.Equal(0, bash.ExitCode);
        }

        Assert.Equal((false, 10_000L), (ResultFolder.Read(folder).IsPartial, ResultFolder.Read(folder).Responses[0].Samples));
    }

    private string[] Names(string folder) => [.. Directory.GetFiles(At(folder)).Select(Path.GetFileName).Order(StringComparer.Ordinal)];
}
