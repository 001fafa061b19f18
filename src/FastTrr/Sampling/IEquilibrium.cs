namespace FastTrr.Sampling;

/// <summary>A quantity by which chains are judged, and how it is distributed in equilibrium.</summary>
internal sealed record Watched(string Name, Typical Typical);

/// <summary>
/// A model's Boltzmann distribution, as far as it was found before a run. It follows from the model alone.
/// </summary>
internal interface IEquilibrium
{
    /// <summary>The energy, V, the observables, and last the kind's slowest quantity if it has one.</summary>
    IReadOnlyList<Watched> Watched { get; }

    /// <summary>The time for which chains should run before their first sample. Null if starts are exact.</summary>
    double? BurnIn { get; }

    /// <summary>How the starts are drawn, in a few words.</summary>
    string Method { get; }

    /// <summary>Exact starts need no burn-in, so one that is given is not kept.</summary>
    double? BurnInFor(RunSettings run) => BurnIn is null ? null : run.BurnIn ?? BurnIn;
}
