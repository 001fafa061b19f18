namespace FastTrr;

/// <summary>How a run uses the machine. None of it changes the results.</summary>
public sealed record RunOptions
{
    /// <summary>
    /// The number of threads. By default, one for each processor that the process, or its Slurm job, was granted.
    /// </summary>
    public int? Threads { get; init; }

    /// <summary>128, 256 or 512 bits. By default, the widest that the processor has.</summary>
    public int? VectorWidth { get; init; }

    /// <summary>Told the number of samples so far, several times a second.</summary>
    public IProgress<long>? Progress { get; init; }
}
