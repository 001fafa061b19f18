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
}
