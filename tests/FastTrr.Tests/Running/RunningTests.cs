using FastTrr.Exact;
using FastTrr.IO;
using FastTrr.Results;
using FastTrr.Running;

namespace FastTrr.Tests.Running;

public class RunningTests
{
    private static readonly Study Small = Studies.Sine.Where(run => run with { Samples = 100_003, Estimators = Studies.AllEstimators });

    [Theory]
    [InlineData(2)]
    [InlineData(7)]
    public void ThreadsChangeNoBit(int threads) => Check.Identical(Small.Run(threads: 1, solve: false), Small.Run(threads: threads, solve: false));

    [Theory]
    [ClassData(typeof(Widths))]
    public void WidthsChangeNoBit(int width)
    {
        Study[] studies = [Small, Small.Where(run => run with { TimeStep = 0.001, Coupling = Coupling.Independent }), StudyFile.Load("ion-channel").Where(run => run with { Samples = 50_000, Order = 5 })];
        Assert.All(studies, study => Check.Identical(study.Run(128, solve: false), study.Run(width, threads: 3, solve: false)));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(17)]
    [InlineData(1_000_003)]
    public void ExactlyTheSamplesAskedForAreTaken(long samples)
    {
        // One state's indicator counts samples, so N times its mean is a whole number at every time.
        var result = Studies.Step.Taking(samples).Run(solve: false);
        Assert.All(result.Responses, response => Assert.Equal((samples, samples == 1), (response.Samples, double.IsNaN(response.StandardErrors[^1]))));
        Assert.All(result.Moments[0].Means, mean => Assert.Equal(Math.Round(mean * samples), mean * samples, 1e-6));

        var constant = new Study(Studies.Step.Network, Studies.Step.Potential, Protocol.Step, [new("one", [1, 1, 1, 1])], Studies.Step.Settings).Taking(samples);
        Assert.All(constant.Run(solve: false).Moments[0].Means, mean => Assert.Equal(1, mean));
    }

    [Fact]
    public void AnotherSeedGivesOtherNumbers() =>
        Assert.NotEqual(Small.Run(solve: false).Responses[0].Values[^1], Small.Where(run => run with { Seed = 1 + (1UL << 63) }).Run(solve: false).Responses[0].Values[^1]);

    [Fact]
    public void ARunResumedFromAnyCheckpointEndsTheSame()
    {
        List<RunState> saved = [];
        var runner = new Runner(Small, new RunOptions()) { Checkpoints = (TimeSpan.Zero, state => saved.Add(state with { Totals = state.Totals.Copy() })) };
        var whole = Report(runner.Continue(runner.Start(), default));
        var other = new Runner(Small, new RunOptions { Threads = 3 });
        Assert.All([saved[0], saved[100], saved[^1]], state => Check.Identical(whole, Report(other.Continue(other.Resume(state, 0, 1), default))));
        Assert.True(Report(saved[100]).IsPartial);
        Check.Refused(() => new Runner(Small.Where(run => run with { Epsilon = 0.3, Seed = 5 }), new RunOptions()).Resume(saved[0], 0, 1), "run.epsilon is 0.2 against 0.3", "run.seed");
        Check.Refused(() => other.Resume(saved[0], 1, 2), "shard");
    }

    [Fact]
    public void ShardsInAnyOrderMakeTheWholeRun()
    {
        var (whole, random) = (Small.Run(solve: false), new Random(11));
        var shards = Enumerable.Range(0, 8).Select(shard => Shard(Small, shard, 8)).ToArray();
        for (int trial = 0; trial < 4; trial++)
        {
            random.Shuffle(shards);
            var merged = Report(Pooling.Merge([("first", Pooling.Merge(shards[..3])), .. shards[3..]]));
            Assert.False(merged.IsPartial);
            foreach (var (expected, actual) in whole.Responses.Zip(merged.Responses))
            {
                Assert.Equal(expected.Samples, actual.Samples);
                Check.Close(expected.Values, actual.Values, 1e-12 * expected.Values.Max(Math.Abs));
                Check.Close(expected.StandardErrors, actual.StandardErrors, 1e-12 * expected.StandardErrors.Max());
            }
        }
    }

    [Fact]
    public void MergingRefusesOverlapAndOtherStudiesAndReportsGaps()
    {
        Check.Refused(() => Pooling.Merge([Shard(Small, 1, 4), Shard(Small, 1, 4)]), "overlap");
        Check.Refused(() => Pooling.Merge([Shard(Small, 1, 4), Shard(Small, 0, 2)]), "overlap");
        Check.Refused(() => Pooling.Merge([Shard(Small, 0, 1), Shard(Small.Taking(5000), 0, 1)]), "overlap");
        Check.Refused(() => Pooling.Merge([Shard(Small, 0, 2), Shard(Small.DrivenBy(Protocol.Step), 1, 2)]), "different studies", "perturbation.protocol");
        Assert.Contains("missing or unfinished: 1, 3", Assert.Single(Pooling.Merge([Shard(Small, 0, 4), Shard(Small, 2, 4)]).Gaps()));
    }

    [Fact]
    public void RunsOfDifferentSizesPoolByWeight()
    {
        var (a, b) = (Small.Run(solve: false), Small.Where(run => run with { Seed = 2, Samples = 400_000 }).Run(solve: false));
        var merged = Simulation.Merge([a, b]).Responses[0];
        Assert.Equal(500_003, merged.Samples);
        Assert.Equal((100_003 * a.Responses[0].Values[^1] + 400_000 * b.Responses[0].Values[^1]) / 500_003, merged.Values[^1], 1e-14);
        Assert.Equal(1, merged.Spread() / b.Responses[0].Spread(), 0.1);
    }

    [Fact]
    public void ATargetErrorStopsAtTheSameSampleOnAnyThreads()
    {
        var study = Studies.Sine.Where(run => run with { Samples = 100_000_000, TargetError = 2e-3 });
        var result = study.Run(threads: 1, solve: false);
        Assert.InRange(result.Responses.Max(response => response.StandardErrors.Max()), 1.8e-3, 2e-3);
        Assert.False(result.IsPartial);
        Check.Identical(result, study.Run(threads: 7, solve: false));
    }

    [Fact]
    public void SeeingNoJumpsIsNotConvergence()
    {
        var frozen = new Study(new Network(["a", "b"], [new("a", "b", 1e-12, 1e-12)]), [0, 1], Protocol.Step, [], new RunSettings { End = 1, Samples = 1_000_000, TargetError = 0.1 });
        var result = frozen.Run();
        Assert.Equal((1_000_000, 0), (result.Responses[0].Samples, result.Responses[0].StandardErrors.Max()));
        Assert.Contains(result.Warnings, warning => warning.Contains("before its target error"));
        Assert.Contains(result.Warnings, warning => warning.Contains("Few samples or none"));
    }

    [Fact]
    public void SetupsThatNeverPartAreNotTrusted()
    {
        // Without a parting, trr χ₂ is just its last term: far off, with a small error bar.
        var result = Studies.Step.Where(run => run with { Samples = 1000, Epsilon = 2e-4, Estimators = [Estimator.Trr], TargetError = 0.1 }).Run(solve: false);
        Assert.Equal([false, true, true], result.Responses.Select(response => double.IsNaN(SweepPoint.Of(response, result.Times, Coupling.Common, 0).StandardError)));
        Assert.Equal(1000, result.Responses[0].Samples);
        Assert.Contains(result.Warnings, warning => warning.Contains("Few samples or none contributed to trr χ₂"));
    }

    [Fact]
    public void BiasIsReportedWhenOnlyTheTrueResponsesWereFound()
    {
        var runner = new Runner(Studies.Sine.Where(run => run with { Samples = 2_000_000, Epsilon = 0.8, Estimators = [Estimator.Trr] }), new RunOptions());
        var truth = new ExactSolver(runner.Study.PoseExactProblem(), default).Responses();
        var result = Simulation.Report(runner.Continue(runner.Start(), default), runner.Study.Plan, new ExactValues(truth, truth));
        Assert.Equal(2, result.Warnings.Count(warning => warning.Contains("most likely from finite-ε bias")));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void BiasIsReportedWithOrWithoutTheExactSolver(bool solve)
    {
        bool Warns(double epsilon, int accuracy) => Studies.Sine.Where(run => run with { Samples = 4_000_000, Epsilon = epsilon, Accuracy = accuracy, Intervals = 20 })
            .Run(solve: solve).Warnings.Any(warning => warning.StartsWith("trr χ₃ of X has a finite-ε bias", StringComparison.Ordinal));
        Assert.Equal((true, false), (Warns(0.5, 2), Warns(0.1, 2)));
    }

    [Fact]
    public void AStepThatIsTooLongNamesOneThatWorks()
    {
        var study = Studies.Step.Where(run => run with { Intervals = 1, Samples = 100 });
        Check.Refused(() => study.Where(run => run with { TimeStep = 1 }).Run(), "too long", "0.71428571");
        Check.Refused(() => study.Where(run => run with { TimeStep = 0.3 }).Run(), "does not divide", "0.29411765");
        Assert.Equal(100, study.Where(run => run with { TimeStep = 0.71428571 }).Run().Responses[0].Samples);
    }

    [Fact]
    public void ACancelledRunReturnsWhatItHas()
    {
        using var cancellation = new CancellationTokenSource();
        var result = Simulation.Run(Studies.Step.Taking(1e13), new RunOptions { Progress = new CancelOnSamples(cancellation) }, cancellation.Token);
        Assert.True(result.IsPartial);
        Assert.InRange(result.Responses[0].Samples, 1, 1e12);
    }

    private static (string, RunState) Shard(Study study, int shard, int shards)
    {
        var runner = new Runner(study, new RunOptions());
        return ($"shard {shard}", runner.Continue(runner.Start(shard, shards), default));
    }

    private static Result Report(RunState state) => Simulation.Report(state, state.Study.Plan, new ExactValues());

    private sealed class CancelOnSamples(CancellationTokenSource source) : IProgress<long>
    {
        public void Report(long value) => source.CancelAfter(value > 0 ? 0 : -1);
    }
}
