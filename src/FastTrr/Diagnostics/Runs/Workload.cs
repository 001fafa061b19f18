using FastTrr.Systems;

namespace FastTrr.Diagnostics.Runs;

/// <summary>Samples that are about to be taken, and the machine that takes them.</summary>
internal sealed record Workload(Study Study, SampleCost Cost, double Samples, int Threads, int VectorWidth)
{
    private const double SecondsPerWork = 1e-9;

    /// <summary>A rough figure that errs on the short side, because large tables are slower.</summary>
    public double Seconds => Samples * Cost.Work * SecondsPerWork * Slowdown / Threads;

    /// <summary>Against 512 bits. Half the width costs about √2, since part of the work is done lane by lane.</summary>
    private double Slowdown => Math.Sqrt(512.0 / VectorWidth);
}
