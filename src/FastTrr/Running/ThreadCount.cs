using System.Globalization;
using FastTrr.Estimation;

namespace FastTrr.Running;

/// <summary>How many threads a run takes if it is not told.</summary>
internal static class ThreadCount
{
    /// <summary>
    /// An accumulator is two arrays and the tails, which are smaller than one more.
    /// A thread needs about four more to work in.
    /// </summary>
    private const int ArraysPerThread = 3 * BatchPipeline.AccumulatorsPerThread + 4;

    /// <summary>One for each granted processor, as far as half of the memory goes.</summary>
    public static int For(EstimationPlan plan)
    {
        long bytesPerThread = (long)sizeof(double) * ArraysPerThread * plan.Length;
        long affordable = GC.GetGCMemoryInfo().TotalAvailableMemoryBytes / 2 / bytesPerThread;
        return (int)Math.Clamp(affordable, 1, GrantedProcessors());
    }

    /// <summary>The runtime sees affinity masks and cgroups, but not every cluster confines jobs with them.</summary>
    private static int GrantedProcessors()
    {
        string? bySlurm = Environment.GetEnvironmentVariable("SLURM_CPUS_PER_TASK")
            ?? Environment.GetEnvironmentVariable("SLURM_CPUS_ON_NODE");
        bool isKnown = int.TryParse(bySlurm, CultureInfo.InvariantCulture, out int granted) && granted > 0;
        return isKnown ? Math.Min(granted, Environment.ProcessorCount) : Environment.ProcessorCount;
    }
}
