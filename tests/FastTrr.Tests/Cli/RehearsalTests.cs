using FastTrr.Cli.Commands;

namespace FastTrr.Tests.Cli;

/// <summary>Nothing waits for a rehearsal, so only a test would notice that it fails.</summary>
public class RehearsalTests
{
    [Fact]
    public void ItGetsAsFarAsTheFilesThatWereAskedFor()
    {
        string[] tables = ["responses.parquet", "moments.parquet"];

        Assert.Equal(tables, Rehearsal.Perform(withFigures: false));
        Assert.Equal([.. tables, "responses-potential.svg"], Rehearsal.Perform(withFigures: true));
    }
}
