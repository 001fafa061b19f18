using FastTrr.IO.Storage;

namespace FastTrr.Tests.Cli;

/// <summary>Bad input is refused at once, with its cause, and harms nothing.</summary>
public class BadInputTests : Scratch
{
    private const int BadInput = 2;

    /// <summary>Days of work, so the test ends only if the command refuses before it samples.</summary>
    private const string EndlessSamples = "1e15";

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
        const string StackTraceLine = "   at ";
        Succeeds("run", "four-state-step", "--samples", "1000", "-o", At("out"));
        var before = Snapshot("out");

        var (code, output, errors) = Command([.. command.Split(' '), "-o", At("out")]);

        Assert.Equal(BadInput, code);
        Assert.Empty(output);
        Assert.Contains(cause, errors);
        Assert.DoesNotContain(StackTraceLine, errors);
        Assert.Equal(before, Snapshot("out"));
    }

    [Fact]
    public void AFolderThatCannotBeCreatedIsRefused()
    {
        string insideAFile = Path.Join(Write("file", "text"), "out");

        var (code, _, _) = Command("run", "four-state-step", "--samples", EndlessSamples, "-o", insideAFile);

        Assert.Equal(BadInput, code);
    }

    [Fact]
    public void AFolderInUseIsRefusedEvenWithForce()
    {
        string folder = At("busy");
        using var otherRun = new OutputFolder(folder);

        var (code, _, errors) = Command("run", "four-state-step", "--samples", EndlessSamples, "-o", folder, "--force");

        Assert.Equal(BadInput, code);
        Assert.Contains("another run is writing", errors);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(3000)]
    public void ATruncatedCheckpointIsRefused(int length) => AssertRefusesCheckpoint(bytes => bytes[..length]);

    [Fact]
    public void ACheckpointWithOneWrongBitIsRefused() => AssertRefusesCheckpoint(bytes =>
    {
        bytes[^100] ^= 1;
        return bytes;
    });

    private void AssertRefusesCheckpoint(Func<byte[], byte[]> damage)
    {
        string[] resume = ["run", "four-state-step", "--samples", "1e4", "--resume", "-o", At("out")];
        Succeeds(resume);
        Write("out/checkpoint.bin", damage(File.ReadAllBytes(At("out/checkpoint.bin"))));
        var before = Snapshot("out");

        var (code, _, errors) = Command(resume);

        Assert.Equal(BadInput, code);
        Assert.Contains("truncated or damaged", errors);
        Assert.Equal(before, Snapshot("out"));
    }
}
