namespace FastTrr.Bench;

/// <summary>
/// Timing on a noisy machine: contestants take turns, and only medians of ratios within a turn are reported.
/// </summary>
internal static class Contest
{
    /// <summary>Odd, so that the median is one of the measurements.</summary>
    public const int Turns = 5;

    /// <summary>Measures a contestant and a yardstick in turns, and reports their ratio.</summary>
    public static void Hold(string what, Func<double> contestant, Func<double> yardstick, string unit)
    {
        double[][] results = InTurns(contestant, yardstick);
        Report(what, results[0], results[1], unit);
    }

    /// <summary>For each contestant, its results turn by turn.</summary>
    public static double[][] InTurns(params Func<double>[] contestants)
    {
        double[][] results = [.. contestants.Select(_ => new double[Turns])];
        for (int turn = 0; turn < Turns; turn++)
        {
            foreach (var (contestant, resultsOfContestant) in contestants.Zip(results))
            {
                resultsOfContestant[turn] = contestant();
            }
        }

        return results;
    }

    public static void Report(string what, IEnumerable<double> values, IEnumerable<double> yardsticks, string unit)
    {
        double ratio = Median(values.Zip(yardsticks, (value, yardstick) => value / yardstick));
        string medians = $"{Median(values):0.00e0} against {Median(yardsticks):0.00e0} {unit}";
        Console.WriteLine($"  {what,-52}{ratio,8:F2} ×   ({medians})");
    }

    public static double Median(IEnumerable<double> values)
    {
        double[] sorted = [.. values.Order()];
        return sorted[sorted.Length / 2];
    }
}
