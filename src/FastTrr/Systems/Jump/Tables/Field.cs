namespace FastTrr.Systems.Jump.Tables;

/// <summary>
/// What a slot holds, in order. A slot is one outcome of a state's alias table, and proposes one edge.
/// Fields that one pass of a round reads lie in one quad.
/// </summary>
internal static class Field
{
    /// <summary>log(k / pΛ(x)): the edge's rate in equilibrium over the rate at which it is proposed.</summary>
    public const int LogShare = 0;

    /// <summary>εa: the change of the log rate from one setup to the next, at the protocol's peak.</summary>
    public const int Tilt = 1;

    /// <summary>The handle of the state that the edge enters.</summary>
    public const int Target = 2;

    /// <summary>That state's clock rate, per tick.</summary>
    public const int TargetRate = 3;

    /// <summary>In a column's first slot: a larger pick takes the second slot.</summary>
    public const int Threshold = 4;

    /// <summary>w: what the jump adds to S′, at the protocol's peak.</summary>
    public const int Entropy = 5;

    /// <summary>The value of the first channel in the state entered. The other channels follow.</summary>
    public const int Observed = 6;

    /// <summary>The start of the quad that decides a jump.</summary>
    public const int JumpQuad = LogShare;

    /// <summary>The start of the quad that holds a jump's effect on S′ and on the first channel.</summary>
    public const int EffectQuad = Threshold;
}
