using FastTrr.Sampling;
using FastTrr.Simd;

namespace FastTrr.Systems.Spins.Equilibrium;

/// <summary>
/// A magnet's Boltzmann distribution, as far as it was found before a run. It follows from the model alone.
/// </summary>
internal interface ISpinEquilibrium
{
    /// <summary>E, V, the observables and M.</summary>
    IReadOnlyList<Watched> Watched { get; }

    /// <summary>The time for which a pick should run before its first sample. Null if every pick is exact.</summary>
    double? BurnIn { get; }

    /// <summary>How the starts are drawn, in a few words.</summary>
    string Method { get; }

    /// <summary>A configuration from it: for each site, whether its spin is up.</summary>
    bool[] Pick(ref ScalarStream random);
}
