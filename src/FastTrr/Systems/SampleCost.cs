namespace FastTrr.Systems;

/// <summary>
/// What one sample takes. It must follow from the study alone, because the size of a block follows from it.
/// </summary>
/// <param name="Work">For all setups together, in units of about a nanosecond on 512-bit vectors.</param>
/// <param name="Events">The jumps or steps on one path, for messages.</param>
/// <param name="Lanes">The samples that a sampler steps at once.</param>
/// <param name="BurnIn">The work for each lane at the start of a block, in the same units.</param>
internal sealed record SampleCost(double Work, double Events, int Lanes, double BurnIn = 0)
{
    /// <summary>A wave is one sample in each lane. The last leaves lanes idle, so a block needs several.</summary>
    public int FewestWaves { get; init; } = 8;
}
