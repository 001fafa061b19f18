using FastTrr.Estimation;

namespace FastTrr.Sampling;

/// <summary>Simulates blocks of samples for one thread. A new kind of system implements this.</summary>
internal interface IBlockSampler
{
    /// <summary>Lane-rounds so far, idle lanes included: the work that has been done.</summary>
    long Rounds { get; }

    /// <summary>Fills the averages of one block, which depend on the study, the index and the size alone.</summary>
    /// <exception cref="OperationCanceledException">The block was abandoned.</exception>
    void Sample(long block, long samples, BlockAverages averages, CancellationToken cancellation);
}
