namespace FastTrr.Systems.Jump;

/// <summary>A <see cref="JumpSampler{V, TSlots}"/> of any width.</summary>
internal interface IJumpSampler : IBlockSampler
{
    /// <summary>Lane-rounds so far, idle lanes included: the work that has been done.</summary>
    long Rounds { get; }
}
