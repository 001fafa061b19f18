namespace FastTrr.Tests.Support;

/// <summary>How often error bars hold the truth.</summary>
internal static class Coverage
{
    private const int Seeds = 400;

    /// <summary>95% of a normal distribution lies within this many standard deviations.</summary>
    private const double NinetyFivePercent = 1.96;

    /// <summary>Every response's 95% intervals cover 93% to 97%, over all seeds and the times after 0.</summary>
    public static void IsNinetyFivePercent(string name, Study study, Func<Response, IReadOnlyList<double>> truthOf)
    {
        var runs = Enumerable.Range(1, Seeds)
            .Select(seed => study.Where(run => run with { Seed = (ulong)seed }).Run(threads: 1, solve: false))
            .ToList();
        double OfCurve(Response response, int curve)
        {
            var truth = truthOf(response);
            return runs.Average(run => ShareCovered(run.Responses[curve], truth));
        }

        double[] coverage = [.. runs[0].Responses.Select(OfCurve)];

        string shares = string.Join(' ', coverage.Select(share => share.ToString("P1", null)));
        Console.WriteLine($"Coverage of {name}: {shares}");
        Assert.All(coverage, share => Assert.InRange(share, 0.93, 0.97));
    }

    private static double ShareCovered(Response response, IReadOnlyList<double> truth)
    {
        bool Covers(int time) =>
            Math.Abs(response.Values[time] - truth[time]) <= NinetyFivePercent * response.StandardErrors[time];

        return Enumerable.Range(1, truth.Count - 1).Average(time => Covers(time) ? 1.0 : 0);
    }
}
