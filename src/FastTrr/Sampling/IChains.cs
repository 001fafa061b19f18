namespace FastTrr.Sampling;

/// <summary>Markov chains, one in each lane, whose stationary distribution is a system's equilibrium.</summary>
internal interface IChains
{
    void Move(long moves);

    /// <summary>Each <see cref="IEquilibrium.Watched"/> quantity, in every lane.</summary>
    double[][] Watch();
}
