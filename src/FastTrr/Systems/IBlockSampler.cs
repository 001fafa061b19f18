using FastTrr.Estimation;

namespace FastTrr.Systems;

/// <summary>Simulates blocks of samples for one thread.</summary>
internal interface IBlockSampler
{
    /// <summary>Fills the averages of one block, which depend on the study, the index and the size alone.</summary>
    /// <remarks>That is the moments, and the path weights and gauges if the plan has them.</remarks>
    /// <exception cref="OperationCanceledException">The block was abandoned.</exception>
    void Sample(long block, long samples, BlockAverages averages, CancellationToken cancellation);
}
