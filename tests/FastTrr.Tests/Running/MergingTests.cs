using FastTrr.Running;
using static FastTrr.Tests.Support.Runs;

namespace FastTrr.Tests.Running;

public class MergingTests
{
    [Fact]
    public void ShardsInAnyOrderAndGroupingMakeTheWholeRun()
    {
        const double Rounding = 1e-12;
        var whole = Small.Run(solve: false);
        var shards = Enumerable.Range(0, 8).Select(shard => Small.Shard(shard, of: 8)).ToArray();
        var random = new Random(11);

        for (int trial = 0; trial < 4; trial++)
        {
            random.Shuffle(shards);
            var firstThree = Pooling.Merge(shards[..3]);
            var merged = Pooling.Merge([("the first three", firstThree), .. shards[3..]]).Report();

            Assert.False(merged.IsPartial);
            foreach (var (expected, actual) in whole.Responses.Zip(merged.Responses))
            {
                Assert.Equal(expected.Samples, actual.Samples);
                Check.Close(expected.Values, actual.Values, Rounding * expected.Values.Max(Math.Abs));
                Check.Close(expected.StandardErrors, actual.StandardErrors, Rounding * expected.StandardErrors.Max());
            }
        }
    }

    [Fact]
    public void NoSampleIsCountedTwice()
    {
        var secondQuarter = Small.Shard(1, of: 4);
        var firstHalf = Small.Shard(0, of: 2);
        var shorterRun = Small.Taking(5000).Shard(0, of: 1);

        Check.Refused(() => Pooling.Merge([secondQuarter, secondQuarter]), "overlap");
        Check.Refused(() => Pooling.Merge([secondQuarter, firstHalf]), "overlap");
        Check.Refused(() => Pooling.Merge([Small.Shard(0, of: 1), shorterRun]), "overlap");
    }

    [Fact]
    public void DifferentStudiesAreRefused()
    {
        var sine = Small.Shard(0, of: 2);
        var step = Small.DrivenBy(Protocol.Step).Shard(1, of: 2);

        Check.Refused(() => Pooling.Merge([sine, step]), "different studies", "perturbation.protocol");
    }

    [Fact]
    public void MissingShardsAreNamed()
    {
        var merged = Pooling.Merge([Small.Shard(0, of: 4), Small.Shard(2, of: 4)]);

        Assert.Contains("missing or unfinished: 1, 3", Assert.Single(merged.Gaps()));
    }

    [Fact]
    public void RunsOfDifferentSizesPoolByWeight()
    {
        var small = Small.Run(solve: false);
        var large = Small.Where(run => run with { Seed = 2, Samples = 400_000 }).Run(solve: false);
        double weighted = (100_003 * small.Responses[0].Values[^1] + 400_000 * large.Responses[0].Values[^1]) / 500_003;

        var merged = Simulation.Merge([small, large]).Responses[0];

        Assert.Equal(500_003, merged.Samples);
        Assert.Equal(weighted, merged.Values[^1], 1e-14);
        Assert.Equal(1, merged.Spread() / large.Responses[0].Spread(), 0.1);
    }

    [Fact]
    public void APilotThatSawNoRareEventLeavesTheErrorOfALongRunAsItIs()
    {
        var network = new Network(["A", "B", "C"], [new("A", "B", 1, 1), new("B", "C", 1e-4, 1)]);
        var settings = new RunSettings { End = 5, Intervals = 10, Order = 1, Estimators = [Estimator.Trr] };
        var study = new Study(network, potential: [0, 1, 3], Protocol.Step, [new("X", [0, 0, 1])], settings);
        var longRun = study.Taking(2e6).Run(solve: false);
        var pilot = study.Where(run => run with { Samples = 2000, Seed = 2 }).Run(solve: false);

        var merged = Simulation.Merge([longRun, pilot]).Responses[0];

        Assert.Equal(1, merged.StandardErrors[^1] / longRun.Responses[0].StandardErrors[^1], tolerance: 0.01);
        Assert.Equal(longRun.Responses[0].FewEvents, merged.FewEvents);
    }

    [Fact]
    public void UnequalRunsGiveTheErrorOfTheirWeightedMeanInAnyGrouping()
    {
        long[] sizes = [300, 20_000, 100_000];
        Result[] runs =
            [.. sizes.Select(size => Small.Where(run => run with { Samples = size, Seed = (ulong)size }).Run())];
        var shares = runs.Zip(sizes, (run, size) => size * run.Responses[0].StandardErrors[^1] / sizes.Sum());
        double expected = Math.Sqrt(shares.Sum(share => share * share));

        var atOnce = Simulation.Merge(runs);
        var inSteps = Simulation.Merge([Simulation.Merge([runs[0], runs[2]]), runs[1]]);

        Assert.Equal(1, atOnce.Responses[0].StandardErrors[^1] / expected, tolerance: 1e-12);
        Assert.Equal(1, inSteps.Responses[0].StandardErrors[^1] / expected, tolerance: 1e-12);
    }
}
