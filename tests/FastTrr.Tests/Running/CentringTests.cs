using FastTrr.IO;
using FastTrr.Running;
using static FastTrr.Tests.Support.Runs;

namespace FastTrr.Tests.Running;

/// <summary><c>run.centre</c> in a simulation.</summary>
public class CentringTests : Scratch
{
    private static Study Centred => Small.Where(run => run with { Centre = true });

    [Fact]
    public void ACentredRunAgreesWithItsExpectedValuesAndHasLessNoise()
    {
        var asGiven = Small.Run(solve: false);

        var centred = Centred.Run();

        Check.AgreesWithExpected(centred, share: 0.05);
        Assert.True(centred.Responses[0].Spread() < asGiven.Responses[0].Spread());
    }

    [Fact]
    public void TheOptionIsStoredWithTheStudy()
    {
        Succeeds("run", "four-state-step", "--samples", "1000", "--centre", "true", "--no-plot", "-o", At("out"));

        var (code, _, errors) = Command("run", "four-state-step", "--samples", "1000", "--resume", "-o", At("out"));

        Assert.Equal(2, code);
        Assert.Contains("run.centre is true against not set", errors);
        Assert.Contains("centre = true", StudyFile.ToToml(Centred));
    }

    [Fact]
    public void CentredSamplesAreNotPooledWithOthers() =>
        Check.Refused(() => Pooling.Merge([Small.Shard(0, of: 2), Centred.Shard(1, of: 2)]), "run.centre");

    [Theory]
    [InlineData(9.8, null, true)]
    [InlineData(10.2, null, false)]
    [InlineData(0.5, null, false)]
    [InlineData(9.8, true, false)]
    [InlineData(9.8, false, false)]
    public void CentringIsSuggestedWhereItWouldPay(double meanInSpreads, bool? centre, bool isSuggested)
    {
        var study = TwoStates(meanInSpreads).Where(run => run with { Centre = centre });

        var result = study.Run(solve: false);

        Assert.Equal(isSuggested, result.Advice.Any(line => line.Contains("run.centre = true, about 1/97 ")));
        Assert.Equal(isSuggested, result.Advice.Count > 0);
    }

    [Fact]
    public void TheOriginOfACentredObservableChangesNoError()
    {
        double SpreadAt(double meanInSpreads) =>
            TwoStates(meanInSpreads).Where(run => run with { Centre = true }).Run(solve: false).Responses[0].Spread();

        Assert.Equal(1, SpreadAt(9.8) / SpreadAt(10.2), tolerance: 1e-6);
    }

    /// <summary>The observable has a standard deviation of 1.</summary>
    private static Study TwoStates(double mean) => new(
        new Network(["a", "b"], [new("a", "b", Rate: 1, Reverse: 1)]),
        potential: [0, 1],
        Protocol.Step,
        [new Observable("X", [mean - 1, mean + 1])],
        new RunSettings { End = 1, Intervals = 2, Samples = 10_000 });
}
