using FastTrr.IO;
using FastTrr.IO.Storage;
using FastTrr.Running;

namespace FastTrr.Tests.Seam;

/// <summary>What works for networks works for every kind that steps in lockstep.</summary>
public abstract class SharedFeatureTests : Scratch
{
    /// <summary>A study of a step that runs in about a second, with an observable O that is also V.</summary>
    protected abstract string Toml { get; }

    /// <summary>A column that <c>--coordinates</c> adds.</summary>
    protected abstract string SomeCoordinate { get; }

    private string StudyPath => Write("study.toml", Toml);

    private Study Study => StudyFile.Load(StudyPath);

    [Theory]
    [ClassData(typeof(Widths))]
    public void WidthsAndThreadsChangeNoBit(int width)
    {
        var common = Study.Taking(3001);
        foreach (var study in new[] { common, common.Where(run => run with { Coupling = Coupling.Independent }) })
        {
            var narrow = study.Run(width: 128, threads: 1, solve: false);
            Check.Identical(narrow, study.Run(width, threads: 3, solve: false));
        }
    }

    [LinuxFact]
    public void AKilledRunResumesToTheSameBits()
    {
        const long Samples = 60_000;
        string[] run = ["run", StudyPath, "--samples", $"{Samples}", "--resume", "--quiet", "-o", At("out")];
        using (var process = Launch([.. run, "--checkpoint-interval", "0", "--threads", "1"]))
        {
            SpinWait.SpinUntil(() => File.Exists(At($"out/{Checkpoint.FileName}")) || process.HasExited);
            process.Kill();
            process.WaitForExit();
        }

        Assert.InRange(Checkpoint.Read(At("out")).Totals.Samples, 1, Samples - 1);
        Succeeds(run);

        Check.Identical(Study.Taking(Samples).Run(solve: false), ResultFolder.Read(At("out")));
    }

    [Fact]
    public void TheStoredStudyRunsToTheSameBits()
    {
        var study = Study.Taking(1000);

        var stored = StudyFile.Load(Write("stored.toml", StudyFile.ToToml(study)));

        Assert.Equal(study.Completed.BurnIn, stored.Settings.BurnIn);
        Check.Identical(study.Run(solve: false), stored.Run(solve: false));
    }

    [Fact]
    public void ShardsAndRunsWithOtherSeedsMerge()
    {
        Succeeds("run", StudyPath, "--samples", "2000", "--shard", "0/2", "-o", At("a"), "--no-plot");
        Succeeds("run", StudyPath, "--samples", "2000", "--shard", "1/2", "-o", At("b"), "--no-plot");
        Succeeds("run", StudyPath, "--samples", "500", "--seed", "2", "-o", At("c"), "--no-plot");

        Succeeds("merge", At("a"), At("b"), At("c"), "-o", At("all"));

        var merged = ResultFolder.Read(At("all"));
        Assert.Equal(2500, merged.Responses[0].Samples);
        Assert.False(merged.IsPartial);
    }

    [Fact]
    public void AnotherValueOfAParameterStopsAMerge()
    {
        Succeeds("run", StudyPath, "--samples", "100", "-o", At("a"), "--no-plot");
        Succeeds("run", StudyPath, "--samples", "100", "--set", "k=0.75", "--seed", "2", "-o", At("b"), "--no-plot");

        var (code, _, errors) = Command("merge", At("a"), At("b"), "-o", At("all"));

        Assert.Equal(2, code);
        Assert.Contains("0.5 against 0.75", errors);
    }

    [Fact]
    public void ARunStopsAtItsTargetError()
    {
        const double Target = 0.02;
        var study = Study.Where(run => run with { Order = 1, Samples = 20_000, TargetError = Target });

        var result = study.Run(solve: false);

        Assert.InRange(result.Responses[0].Samples, 1, 19_999);
        Assert.InRange(result.Responses.Max(response => response.StandardErrors.Max()), 0, Target);
    }

    [Fact]
    public void ASweepFindsTheErrorFallingWithTheRootOfN()
    {
        var sweep = new Sweep(Study, [Coupling.Common], [0.1], samples: [2000, 32_000], new RunOptions());

        var points = sweep.Run(skipUntil: 0, default);

        var linear = points.Where(point => point.Estimator == Estimator.Trr && point.Order == 1);
        double slope = Sweep.Slope(linear, point => point.Samples, point => point.StandardError, _ => 0);
        Assert.Equal(-0.5, slope, tolerance: 0.08);
    }

    [Fact]
    public void AnalysingThePathsGivesTheResponsesOfTheRun()
    {
        Succeeds("paths", StudyPath, "--samples", "1500", "--coordinates", "-o", At("paths.csv"));
        string experiment = Write("experiment.toml", """
            [data]
            trajectory = "trajectory"
            files = ["paths.csv"]
            [perturbation]
            potential = "potential"
            [observables]
            O = "O"
            [run]
            order = 2
            centre = false
            setups = [-0.1, 0, 0.1]
            """);

        var analysed = ExperimentFile.Analyze(experiment);

        var run = Study.Where(run => run with { Samples = 1500, Centre = false }).Run(solve: false);
        Assert.Contains(SomeCoordinate, File.ReadLines(At("paths.csv")).First().Split(','));
        Assert.Equal(4, analysed.Responses.Count);
        foreach (var response in analysed.Responses)
        {
            var simulated = run.GetResponse("O", response.Estimator, response.Order);
            Check.Close(simulated.Values, response.Values, tolerance: 1e-4);
        }
    }
}
