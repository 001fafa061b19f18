namespace FastTrr.Tests.Cli;

/// <summary>The columns of a comparison can be told apart.</summary>
public class ComparisonTests : Scratch
{
    [Theory]
    [InlineData("1000", true)]
    [InlineData("2000", false)]
    public void FoldersAreNamedWhereTheirConditionsAreTheSame(string otherSamples, bool isNamed)
    {
        Succeeds("run", "four-state-step", "--samples", "1000", "--no-plot", "-o", At("a & b"));
        Succeeds("run", "four-state-sine", "--samples", otherSamples, "--epsilon", "0.1", "--no-plot", "-o", At("c"));

        Succeeds("plot", At("a & b"), At("c"), "-o", At("both.svg"));

        Assert.Equal(isNamed, File.ReadAllText(At("both.svg")).Contains("a &amp; b: N ="));
    }
}
