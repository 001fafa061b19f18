using FastTrr.IO;

namespace FastTrr.Tests.Diagnostics;

/// <summary>Points that rest on too few events are marked, and no others.</summary>
public class FewEventsTests : Scratch
{
    /// <summary>In standard errors.</summary>
    private const double FarOff = 5;

    /// <summary>At the first of its 500 times, one sample in 10,000 has jumped.</summary>
    private static Study EarlyTimes { get; } =
        Studies.Step.Where(run => run with { End = 0.1, Intervals = 500, Samples = 20_000 });

    [Fact]
    public void EarlyTimesAreMarkedAndLaterOnesAreNot()
    {
        var result = EarlyTimes.Run();

        var linear = result.GetResponse("X", Estimator.Trr, 1);
        var quadratic = result.GetResponse("X", Estimator.Trr, 2);
        int beforeAnyParting = 9;
        Assert.True(quadratic.FewEvents[beforeAnyParting]);
        Assert.True(linear.FewEvents[1]);
        Assert.False(linear.FewEvents[0]);
        Assert.False(linear.FewEvents[^1]);
        Assert.All(result.Responses, AssertUnmarkedPointsHold);
        Assert.Contains(result.Warnings, warning => warning.Contains("few_events"));
    }

    [Theory]
    [InlineData(1e-6, 0)]
    [InlineData(1e-6, 1)]
    [InlineData(4e-5, 0)]
    [InlineData(4e-5, -3)]
    public void ARareStateMisleadsNoEstimator(double entryRate, double origin)
    {
        var study = RareState(entryRate, origin).Where(run => run with { End = 0.5, Samples = 200_000 });

        var result = study.Run();

        Assert.All(result.Responses, response => Assert.Contains(true, response.FewEvents));
        Assert.All(result.Responses, AssertUnmarkedPointsHold);
    }

    [Fact]
    public void AStateThatWasNotVisitedIsNamedWithoutAnExactSolution()
    {
        var study = RareState(entryRate: 1e-9).Where(run => run with { Estimators = [Estimator.PathWeight] });

        var result = study.Run(solve: false);

        Assert.DoesNotContain(false, result.Responses[0].FewEvents.Skip(1));
        Assert.Contains(result.Warnings, warning => warning.Contains("in which X varies were not visited"));
    }

    [Fact]
    public void MarkedPointsNeverMeetATarget()
    {
        var study = RareState(entryRate: 1e-6).Where(run =>
            run with { Estimators = [Estimator.PathWeight], Order = 1, Samples = 1_000_000, TargetError = 1e-3 });

        var result = study.Run(solve: false);

        Assert.Equal(study.Settings.Samples, result.Responses[0].Samples);
        Assert.Contains(result.Warnings, warning => warning.Contains("before its target error"));
    }

    [Theory]
    [InlineData("1")]
    [InlineData("step(t - 1)")]
    public void AWellSampledRunHasNoMarksAndMeetsItsTargetEvenIfTheDriveStartsLate(string protocol)
    {
        var study = Studies.Step.DrivenBy(Protocol.FromFormula(protocol)).Where(run =>
            run with { Intervals = 20, Samples = 10_000_000, TargetError = 0.1, Estimators = Studies.AllEstimators });

        var result = study.Run(solve: false);

        Assert.InRange(result.Responses[0].Samples, 1, study.Settings.Samples / 2);
        Assert.All(result.Responses, response => Assert.DoesNotContain(true, response.FewEvents));
        Assert.Empty(result.Warnings);
    }

    [Fact]
    public void MarksAreStored()
    {
        var result = EarlyTimes.Run(solve: false);

        ResultFolder.Write(result, At("out"), csv: true);

        var stored = ResultFolder.Read(At("out"));
        Assert.Equal(result.Responses[1].FewEvents, stored.Responses[1].FewEvents);
        Assert.EndsWith(",samples,few_events", File.ReadLines(At("out/responses.csv")).First());
    }

    [Theory]
    [InlineData("200", true)]
    [InlineData("1000000", false)]
    public void TheFigureHasAKeyForMarksOnlyIfItHasMarks(string samples, bool hasMarks)
    {
        Succeeds("run", "four-state-step", "--samples", samples, "--intervals", "10", "-o", At("out"));

        string figure = File.ReadAllText(At("out/responses-X.svg"));

        Assert.Equal(hasMarks, figure.Contains("too few events"));
    }

    /// <summary>X is 1 in a state that is entered rarely, and 0 elsewhere, both counted from an origin.</summary>
    private static Study RareState(double entryRate, double origin = 0)
    {
        var network = new Network(["A", "B", "C"], [new("A", "B", 1, 1), new("B", "C", entryRate, 1)]);
        var inC = new Observable("X", [origin, origin, origin + 1]);
        var settings = new RunSettings
        {
            End = 5,
            Intervals = 10,
            Order = 2,
            Samples = 20_000,
            Estimators = Studies.AllEstimators,
        };
        return new Study(network, potential: [0, 1, 3], Protocol.Step, [inC], settings);
    }

    private static void AssertUnmarkedPointsHold(Response response)
    {
        foreach (int time in Enumerable.Range(1, response.Values.Count - 1).Where(time => !response.FewEvents[time]))
        {
            double miss = Math.Abs(response.Values[time] - response.Expected[time]);
            Assert.True(miss < FarOff * response.StandardErrors[time], $"{response.Label} is off at time {time}");
        }
    }
}
