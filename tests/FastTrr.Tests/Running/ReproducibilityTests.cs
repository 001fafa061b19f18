using FastTrr.IO;
using static FastTrr.Tests.Support.Runs;

namespace FastTrr.Tests.Running;

public class ReproducibilityTests
{
    [Theory]
    [InlineData(2)]
    [InlineData(7)]
    public void ThreadsChangeNoBit(int threads) =>
        Check.Identical(Small.Run(threads: 1, solve: false), Small.Run(threads: threads, solve: false));

    [Theory]
    [ClassData(typeof(Widths))]
    public void WidthsChangeNoBit(int width)
    {
        Study[] studies =
        [
            Small,
            Small.Where(run => run with { TimeStep = 0.001, Coupling = Coupling.Independent }),
            StudyFile.Load("ion-channel").Where(run => run with { Samples = 50_000, Order = 5 }),
        ];

        foreach (var study in studies)
        {
            Check.Identical(study.Run(width: 128, solve: false), study.Run(width, threads: 3, solve: false));
        }
    }

    [Fact]
    public void TheTopBitOfTheSeedChangesTheNumbers()
    {
        var reseeded = Small.Where(run => run with { Seed = run.Seed + (1UL << 63) });

        double original = Small.Run(solve: false).Responses[0].Values[^1];
        double other = reseeded.Run(solve: false).Responses[0].Values[^1];

        Assert.NotEqual(original, other);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(17)]
    [InlineData(1_000_003)]
    public void ExactlyTheSamplesAskedForAreTaken(long samples)
    {
        var result = Studies.Step.Taking(samples).Run(solve: false);

        Assert.All(result.Responses, response => Assert.Equal(samples, response.Samples));
        Assert.All(result.Responses, response => Assert.Equal(samples == 1, double.IsNaN(response.StandardErrors[^1])));

        // X is 0 or 1, so N times its mean counts samples, and is a whole number at every time.
        Assert.All(result.Moments[0].Means, mean => Assert.Equal(Math.Round(mean * samples), mean * samples, 1e-6));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(17)]
    [InlineData(1_000_003)]
    public void AConstantAveragesToItself(long samples)
    {
        var step = Studies.Step.Taking(samples);
        var one = new Observable("one", [1, 1, 1, 1]);
        var study = new Study(step.Network, step.Potential, Protocol.Step, [one], step.Settings);

        Assert.All(study.Run(solve: false).Moments[0].Means, mean => Assert.Equal(1, mean));
    }
}
