namespace FastTrr.Systems.Jump;

/// <summary>A sampler of jump paths, of any width and for any number of setups.</summary>
internal interface IJumpSampler : IBlockSampler
{
    /// <summary>Lane-rounds so far, idle lanes included: the work that has been done.</summary>
    long Rounds { get; }
}
