namespace FastTrr.Tests.Recorded;

/// <summary>Over many repeats of an experiment, its 95% intervals hold the truth about 95% of the time.</summary>
public class AnalysisCoverageTests
{
    /// <summary>The half-width of a 95% interval, in standard errors.</summary>
    private const double HalfWidth = 1.96;

    [Fact]
    public void WindowsOfOneTraceGiveHonestErrorBars()
    {
        var trap = new HarmonicTrap { Times = HarmonicTrap.EvenTimes(step: 0.05, steps: 40_000) };
        var settings = new AnalysisSettings { Window = 2, Intervals = 4 };
        Result AnalyzeTrace(int seed) =>
            Analysis.Analyze(trap.Times, [trap.Record(0, trajectories: 1, seed)], Protocol.Step, settings);

        Result[] runs = [.. Enumerable.Range(0, 200).Select(AnalyzeTrace)];

        Response[] responses = [.. runs.Select(run => Assert.Single(run.Responses))];
        double[] truth = [.. runs[0].Times.Select(t => HarmonicTrap.Response(order: 1, t))];
        int falseAlarms = runs.Count(run => run.Warnings.Count > 0);
        Assert.InRange(Coverage(responses, truth), 0.90, 0.98);
        Assert.All(responses, response => Assert.InRange(response.StandardErrors[^1], 0.03, 0.2));
        Assert.InRange(falseAlarms, 0, 5);
    }

    [Theory]
    [InlineData(Coupling.Common)]
    [InlineData(Coupling.Independent)]
    public void IntervalsCoverNinetyFivePercent(Coupling coupling)
    {
        var study = Studies.Step.Where(run =>
            run with { Order = 2, Intervals = 20, Coupling = coupling, Centre = true });
        var truth = study.Taking(1).Run().Responses;
        var settings = new AnalysisSettings { Order = 2 };

        List<Result> runs = [];
        foreach (Recording[] recordings in SimulatedRecordings.Of(study, trajectories: 2000).Take(400))
        {
            runs.Add(Analysis.Analyze(study.Plan.Times, recordings, Protocol.Step, settings));
        }

        double[] coverage =
            [.. truth.Select((exact, i) => Coverage(runs.Select(run => run.Responses[i]), exact.Expected))];
        int falseAlarms = runs.Count(run => run.Warnings.Any(DoubtsTheData));
        string shares = string.Join(' ', coverage.Select(share => share.ToString("P1", null)));
        Console.WriteLine($"Coverage of analyze, {coupling}: {shares}; {falseAlarms} false alarms");
        Assert.All(coverage, share => Assert.InRange(share, 0.93, 0.97));
        Assert.InRange(falseAlarms, 0, 4);
    }

    /// <summary>The share of intervals that hold the truth, over all repeats and all times after 0.</summary>
    private static double Coverage(IEnumerable<Response> repeats, IReadOnlyList<double> truth)
    {
        bool Covers(Response response, int time) =>
            Math.Abs(response.Values[time] - truth[time]) <= HalfWidth * response.StandardErrors[time];

        int[] times = [.. Enumerable.Range(1, truth.Count - 1)];
        return repeats.Average(response => (double)times.Count(time => Covers(response, time)) / times.Length);
    }

    private static bool DoubtsTheData(string warning) =>
        warning.Contains("must be 1") || warning.Contains("different distributions");
}
