using FastTrr.Results;
using FastTrr.Running;
using static FastTrr.Tests.Support.Runs;

namespace FastTrr.Tests.Running;

public class ResumingTests
{
    private const int Midway = 100;

    private static readonly List<RunState> Saved = Small.Checkpoints();

    [Fact]
    public void ARunResumedFromAnyCheckpointEndsTheSame()
    {
        var whole = Small.Run(solve: false);
        var runner = new Runner(Small, new RunOptions { Threads = 3 });

        foreach (var checkpoint in new[] { Saved[0], Saved[Midway], Saved[^1] })
        {
            var resumed = runner.Continue(runner.Resume(checkpoint, shard: 0, shards: 1), default);
            Check.Identical(whole, resumed.Report());
        }
    }

    [Fact]
    public void ACheckpointOnTheWayIsPartial() => Assert.True(Saved[Midway].Report().IsPartial);

    [Fact]
    public void AChangedStudyIsRefusedWithItsDifferences()
    {
        var runner = new Runner(Small.Where(run => run with { Epsilon = 0.3, Seed = 5 }), new RunOptions());

        Check.Refused(() => runner.Resume(Saved[0], shard: 0, shards: 1), "run.epsilon is 0.2 against 0.3", "run.seed");
    }

    [Fact]
    public void AnotherShardIsRefused() =>
        Check.Refused(() => new Runner(Small, new RunOptions()).Resume(Saved[0], shard: 1, shards: 2), "shard");

    [Fact]
    public void ACancelledRunReturnsWhatItHas()
    {
        using var cancellation = new CancellationTokenSource();
        var options = new RunOptions { Progress = new CancelAtFirstSamples(cancellation) };

        var result = Simulation.Run(Studies.Step.Taking(1e13), options, cancellation.Token);

        Assert.True(result.IsPartial);
        Assert.InRange(result.Responses[0].Samples, 1, 1e12);
    }

    private sealed class CancelAtFirstSamples(CancellationTokenSource source) : IProgress<long>
    {
        public void Report(long value)
        {
            if (value > 0)
            {
                source.Cancel();
            }
        }
    }
}
