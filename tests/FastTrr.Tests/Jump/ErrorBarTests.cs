using FastTrr.IO;

namespace FastTrr.Tests.Jump;

/// <summary>The error bars of a run have the size that they should.</summary>
public class ErrorBarTests
{
    /// <summary>95% of a normal distribution lies within this many standard deviations.</summary>
    private const double NinetyFivePercent = 1.96;

    [Theory]
    [InlineData("four-state-step", Coupling.Common, 0.95, 10.1, 13.2, 31.4)]
    [InlineData("four-state-sine", Coupling.Common, 0.87, 4.48, 3.28, 3.89)]
    [InlineData("four-state-step", Coupling.Independent, 2.38, 41.0, 61.2, 132.0)]
    [InlineData("four-state-sine", Coupling.Independent, 1.66, 13.7, 15.3, 16.5)]
    public void NonLinearResponsesHaveTheirKnownSpreads(string name, Coupling coupling, params double[] knownSpreads)
    {
        var study = StudyFile.Load(name).Where(run => run with { Samples = 2_000_000, Coupling = coupling });

        var result = study.Run();

        Check.AgreesWithExpected(result, share: 0.03);
        var ratios = result.Responses
            .Where(response => response.Order > 1)
            .Zip(knownSpreads, (response, known) => response.Spread() / known);
        Check.Close([1, 1, 1, 1], ratios, tolerance: 0.1);
    }

    [Fact]
    public void IntervalsCoverNinetyFivePercent()
    {
        const int Runs = 400;
        var study = Studies.Step.Where(run => run with { Samples = 20_000, Estimators = Studies.AllEstimators });
        var solved = study.Run().Responses;

        var runs = Enumerable.Range(1, Runs)
            .Select(seed => study.Where(run => run with { Seed = (ulong)seed }))
            .Select(seeded => seeded.Run(threads: 1, solve: false))
            .ToList();

        double[] coverage =
            [.. solved.Select((truth, curve) => runs.Average(run => Coverage(run.Responses[curve], truth.Expected)))];
        Console.WriteLine($"Coverage of run: {string.Join(' ', coverage.Select(share => share.ToString("P1", null)))}");
        Assert.All(coverage, share => Assert.InRange(share, 0.93, 0.97));
    }

    /// <summary>The share of the output times after t = 0 at which the interval holds the truth.</summary>
    private static double Coverage(Response response, IReadOnlyList<double> truth)
    {
        var times = Enumerable.Range(1, truth.Count - 1);
        return times.Average(time => Covers(time) ? 1.0 : 0);

        bool Covers(int time) =>
            Math.Abs(response.Values[time] - truth[time]) <= NinetyFivePercent * response.StandardErrors[time];
    }
}
