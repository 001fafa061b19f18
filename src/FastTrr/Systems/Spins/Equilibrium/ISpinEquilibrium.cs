using FastTrr.Sampling;
using FastTrr.Simd;

namespace FastTrr.Systems.Spins.Equilibrium;

/// <summary>The equilibrium of a magnet.</summary>
internal interface ISpinEquilibrium : IEquilibrium
{
    /// <summary>A configuration from it: for each site, whether its spin is up.</summary>
    bool[] Pick(ref ScalarStream random);
}
