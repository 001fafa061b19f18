namespace FastTrr.Bench;

/// <summary>
/// Two threads against two processes at once. Both load the host alike, so the ratio shows only what threads share.
/// </summary>
internal static class Threads
{
    public static void Compare()
    {
        Console.WriteLine("Two threads against two processes:");
        foreach (string workload in Workloads.OfEachKernel)
        {
            Contest.Hold(
                workload, () => FreshProcess.Rate(workload, threads: 2), () => RateOfTwo(workload), unit: "samples/s");
        }
    }

    private static double RateOfTwo(string workload)
    {
        Task<double> other = Task.Run(() => FreshProcess.Rate(workload));
        return FreshProcess.Rate(workload) + other.Result;
    }
}
