namespace FastTrr.Systems.Jump.Tables;

/// <summary>
/// What a slot holds, in order. A slot is one outcome of a state's alias table, and proposes one edge.
/// Fields that one pass of a round reads lie in one quad.
/// </summary>
internal static class Field
{
    /// <summary>log(equilibrium rate / rate at which the edge is proposed).</summary>
    public const int LogShare = 0;

    /// <summary>The change of the log rate from one setup to the next, at the protocol's peak.</summary>
    public const int Tilt = 1;

    /// <summary>The handle of the state that the edge enters.</summary>
    public const int Target = 2;

    /// <summary>That state's clock rate, per tick.</summary>
    public const int Rate = 3;

    /// <summary>In a column's first slot: a larger pick takes the second slot.</summary>
    public const int Threshold = 4;

    /// <summary>What the jump adds to S′, at the protocol's peak.</summary>
    public const int Entropy = 5;

    /// <summary>The value of the first channel in the state entered. The other channels follow.</summary>
    public const int Observed = 6;
}
