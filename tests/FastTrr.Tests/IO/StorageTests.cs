using FastTrr.IO;
using FastTrr.IO.Storage;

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

    private static Result SineRun(long samples, ulong seed) =>
        Studies.Sine.Where(run => run with { Samples = samples, Seed = seed }).Run();

    private static string FormatOne(string name) => Path.Join(AppContext.BaseDirectory, "Data", "format-1", name);
}
