namespace FastTrr.Bench;

/// <summary>
/// How much the speed differs from one cold start to the next. A C program runs between the starts, so that the
/// host's share of the scatter shows.
/// </summary>
internal static class Steadiness
{
    private const int Starts = 11;

    public static void Compare(string scratch)
    {
        Console.WriteLine($"The slowest and the fastest of {Starts} cold starts, against their median:");
        string yardstick = Yardsticks.Compile("vector.c", scratch);
        foreach (string workload in Workloads.OfEachKernel)
        {
            List<double> ours = [];
            List<double> theirs = [];
            for (int start = 0; start < Starts; start++)
            {
                ours.Add(FreshProcess.ColdRate(workload));
                theirs.Add(Yardsticks.RateOfC(yardstick, "step", "2e7"));
            }

            string speed = $"{Contest.Median(ours):0.00e0} samples/s";
            Console.WriteLine($"  {workload,-20}{Spread(ours)} of {speed}; vector.c {Spread(theirs)}");
        }
    }

    private static string Spread(List<double> rates)
    {
        double median = Contest.Median(rates);
        return $"{rates.Min() / median:F2} to {rates.Max() / median:F2}";
    }
}
