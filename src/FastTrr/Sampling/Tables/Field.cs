namespace FastTrr.Sampling.Tables;

/// <summary>What a slot holds, in order. A slot is one outcome of a state's alias table, and proposes one edge.</summary>
internal static class Field
{
    /// <summary>In a column's first slot: a larger pick takes the second slot.</summary>
    public const int Threshold = 0;

    /// <summary>log(equilibrium rate / rate at which the edge is proposed).</summary>
    public const int LogShare = 1;

    /// <summary>The change of the log rate from one setup to the next, at the protocol's peak.</summary>
    public const int Tilt = 2;

    /// <summary>What the jump adds to S′, at the protocol's peak.</summary>
    public const int Entropy = 3;

    /// <summary>The handle of the state that the edge enters.</summary>
    public const int Target = 4;

    /// <summary>That state's clock rate, per tick.</summary>
    public const int Rate = 5;

    /// <summary>That state's value in the first channel. The other channels follow.</summary>
    public const int Observed = 6;
}
