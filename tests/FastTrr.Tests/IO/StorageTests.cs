using FastTrr.IO;
using FastTrr.IO.Storage;
using FastTrr.Tests.Recorded;

namespace FastTrr.Tests.IO;

/// <summary>Result folders read back, also those that the first release wrote.</summary>
public class StorageTests : Scratch
{
    [Fact]
    public void AResultReadsBackBitForBit()
    {
        var result = SineRun(samples: 5000, seed: 1);

        ResultFolder.Write(result, At("stored"));

        Check.Identical(result, ResultFolder.Read(At("stored")));
    }

    [Fact]
    public void CurvesThatSpanRowGroupsReadBackBitForBit()
    {
        var trap = new HarmonicTrap { Times = HarmonicTrap.EvenTimes(step: 0.1, steps: 7000) };
        var result = Analysis.Analyze(trap.Times, [trap.Record(-0.1, 5), trap.Record(0.1, 5, seed: 2)], Protocol.Step);

        ResultFolder.Write(result, At("stored"));

        var stored = ResultFolder.Read(At("stored"));
        Check.Identical(result, stored);
        Assert.Equal(result.Times, stored.Times);
        Assert.Equal(result.Responses.Select(each => each.FewEvents), stored.Responses.Select(each => each.FewEvents));
    }

    [Fact]
    public void AStoredResultMergesLikeTheOriginalInEitherOrder()
    {
        var first = SineRun(samples: 5000, seed: 1);
        var second = SineRun(samples: 7000, seed: 2);
        ResultFolder.Write(first, At("first"));

        var merged = Simulation.Merge([second, ResultFolder.Read(At("first"))]);

        Check.Identical(Simulation.Merge([first, second]), merged);
    }

    [Fact]
    public void EarlierResultsAreNotReplacedUnasked()
    {
        ResultFolder.Write(SineRun(samples: 5000, seed: 1), At("taken"));
        var later = SineRun(samples: 7000, seed: 2);

        Check.Refused(() => ResultFolder.Write(later, At("taken")), "already holds results");
    }

    [Fact]
    public void TablesOfFormatOneStillOpen()
    {
        var shard = ResultFolder.Read(FormatOne("shard-0"));

        Assert.True(shard.IsPartial);
        Assert.Equal(9, shard.Responses.Count);
        Assert.Equal(20, shard.Moments.Count);
        Assert.Equal(5000, shard.Responses[0].Samples);
    }

    [Fact]
    public void ASweepOfFormatOneStillOpens() => Assert.Equal(12, SweepTable.Read(FormatOne("sweep")).Count);

    [Fact]
    public void ACheckpointOfFormatOneStillGivesTheTablesBesideIt()
    {
        var fromTables = ResultFolder.Read(FormatOne("shard-0"));

        var fromCheckpoint = Simulation.Merge([fromTables]);

        Check.Identical(fromTables, fromCheckpoint);
    }

    /// <summary>
    /// A block's starts follow from its index alone. If a block were taken twice or left out, their mean would differ.
    /// </summary>
    [Fact]
    public void ACheckpointOfFormatOneResumesWithEverySampleOnce()
    {
        Write($"resumed/{Checkpoint.FileName}", File.ReadAllBytes(FormatOne($"unfinished/{Checkpoint.FileName}")));
        double MeanOfStarts(string folder) => ResultFolder.Read(At(folder)).Moments[0].Means[0];

        Succeeds("run", FormatOne("study.toml"), "--shard", "1/2", "--resume", "-o", At("resumed"));
        Succeeds("run", FormatOne("study.toml"), "--shard", "1/2", "-o", At("fresh"));

        Assert.Equal(MeanOfStarts("fresh"), MeanOfStarts("resumed"), tolerance: 1e-7);
    }

    [Fact]
    public void AShardOfFormatOneStillResumesAndMerges()
    {
        var firstShard = ResultFolder.Read(FormatOne("shard-0"));
        Write($"resumed/{Checkpoint.FileName}", File.ReadAllBytes(FormatOne($"unfinished/{Checkpoint.FileName}")));

        var resumed = Succeeds("run", FormatOne("study.toml"), "--shard", "1/2", "--resume", "-o", At("resumed"));
        var whole = Simulation.Merge([firstShard, ResultFolder.Read(At("resumed"))]);

        Assert.Contains("Resuming after", resumed.Errors);
        Assert.False(whole.IsPartial);
        Assert.Equal(10_000, whole.Responses[0].Samples);
        foreach (var (merged, stored) in whole.Responses.Zip(firstShard.Responses))
        {
            Check.Agrees(merged, stored.Expected, largestError: 0.1);
        }
    }

    [Fact]
    public void ACheckpointOfFormatTwoGivesTheTablesAndMarksBesideIt()
    {
        var fromTables = ResultFolder.Read(FormatTwo("shard-0"));

        var fromCheckpoint = Simulation.Merge([fromTables]);

        bool[] marks = [.. fromTables.Responses.SelectMany(response => response.FewEvents)];
        Check.Identical(fromTables, fromCheckpoint);
        Assert.Contains(true, marks);
        Assert.Equal(marks, fromCheckpoint.Responses.SelectMany(response => response.FewEvents));
    }

    [Fact]
    public void AShardOfFormatTwoStillResumesAndMerges()
    {
        var firstShard = ResultFolder.Read(FormatTwo("shard-0"));
        Write($"resumed/{Checkpoint.FileName}", File.ReadAllBytes(FormatTwo($"unfinished/{Checkpoint.FileName}")));

        var resumed = Succeeds("run", FormatTwo("study.toml"), "--shard", "1/2", "--resume", "-o", At("resumed"));
        var whole = Simulation.Merge([firstShard, ResultFolder.Read(At("resumed"))]);

        Assert.Contains("Resuming after", resumed.Errors);
        Assert.False(whole.IsPartial);
        Check.Agrees(whole.Responses[0], firstShard.Responses[0].Expected, largestError: 0.03);
    }

    [Fact]
    public void AShardOfFormatOneMergesWithOneOfToday()
    {
        var today = StudyFile.Load(FormatOne("study.toml")).Shard(1, of: 2).State.Report();

        var whole = Simulation.Merge([ResultFolder.Read(FormatOne("shard-0")), today]);

        Assert.False(whole.IsPartial);
        Assert.All(whole.Responses, response => Assert.DoesNotContain(true, response.FewEvents));
    }

    private static Result SineRun(long samples, ulong seed) =>
        Studies.Sine.Where(run => run with { Samples = samples, Seed = seed }).Run();

    private static string FormatOne(string name) => Path.Join(AppContext.BaseDirectory, "Data", "format-1", name);

    private static string FormatTwo(string name) => Path.Join(AppContext.BaseDirectory, "Data", "format-2", name);
}
