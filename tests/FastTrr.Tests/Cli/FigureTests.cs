using FastTrr.Cli.Figures;

namespace FastTrr.Tests.Cli;

/// <summary>What figures say is true of what they show.</summary>
public class FigureTests : Scratch
{
    [Fact]
    public void ALetterBeyondTheBasicPlaneStaysWhole()
    {
        string study = Write("study.toml", """
            [system]
            transitions = [{ from = "a", to = "b", rate = 1, reverse = 1 }]
            [perturbation]
            potential = { b = 1 }
            [observables]
            "𝑋" = { b = 1 }
            [run]
            end = 1
            """);

        Succeeds("exact", study, "-o", At("out"));

        Assert.Contains("Response of 𝑋<", File.ReadAllText(Assert.Single(Directory.GetFiles(At("out"), "*.svg"))));
    }

    [Fact]
    public void ALongNameIsCutBetweenLetters()
    {
        static string Letters(int count) => string.Concat(Enumerable.Repeat("𝑋", count));

        Assert.Equal(Letters(39) + "…", Lettering.Shortened(Letters(50)));
    }

    [Theory]
    [InlineData("common,independent")]
    [InlineData("independent,common")]
    public void IndependentSetupsHaveOpenMarkers(string couplings)
    {
        string[] small = ["--samples", "1e4", "--order", "1", "--estimators", "trr", "--intervals", "5"];

        Succeeds(["sweep", "four-state-step", .. small, "--coupling", couplings, "-o", At("out")]);

        string figure = File.ReadAllText(At("out/sweep-X.svg"));
        string upToLabel = figure[..figure.IndexOf("TRR, independent", StringComparison.Ordinal)];
        string itsMarker = upToLabel[upToLabel.LastIndexOf("<ellipse", StringComparison.Ordinal)..];
        Assert.Contains("fill:rgb(255,255,255)", itsMarker);
    }
}
