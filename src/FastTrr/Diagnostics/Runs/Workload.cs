using FastTrr.Systems;

namespace FastTrr.Diagnostics.Runs;

/// <summary>Samples that are about to be taken, and the machine that takes them.</summary>
internal sealed record Workload(Study Study, SampleCost Cost, double Samples, int Threads, int VectorWidth)
{
    /// <summary>A rough figure that errs on the short side, because large tables are slower.</summary>
    public double Seconds => Samples * Cost.Work * 1e-9 * Math.Sqrt(512.0 / VectorWidth) / Threads;
}
