namespace FastTrr.Systems.Jump.Kernel;

/// <summary>
/// What the setups of a sample share, as a struct of arrays with one sample in each lane. There are the same
/// number of lanes at every vector width, so the width changes no trajectory. There are many, so that each pass
/// of a round is a loop of independent vectors, which keeps the processor's pipelines full.
/// </summary>
internal unsafe struct Lanes
{
    public const int Count = 128;

    public fixed uint Random[4 * Count];

    /// <summary>Λ, the clock rate of the lane's fastest setup.</summary>
    public fixed float Rate[Count];

    /// <summary>The time of the lane's event, in whole ticks and a fraction.</summary>
    public fixed int Tick[Count];
    public fixed float Fraction[Count];

    /// <summary>The first output time after the event; one past the last if the lane has none in this round.</summary>
    public fixed uint Row[Count];

    /// <summary>h at the event, in units of its peak.</summary>
    public fixed float Drive[Count];

    /// <summary>Uniform up to the lane's clock rate. A setup whose own clock rate is lower sits the event out.</summary>
    public fixed float Level[Count];

    /// <summary>Random bits that choose the edge.</summary>
    public fixed int Pick[Count];

    /// <summary>The log of a uniform number, against which the edge is accepted.</summary>
    public fixed float LogUniform[Count];

    /// <summary>The clock rate of the state in which a new sample starts in this round; zero in the other lanes.</summary>
    public fixed float StartRate[Count];
    public fixed int StartState[Count];

    /// <summary>Room for what one loop of a pass hands to the next.</summary>
    public fixed uint Scratch[Count];

    /// <summary>A mask of the lanes whose setups have not all made the same jumps since the sample started.</summary>
    public fixed int Parted[Count];

    /// <summary>Other than zero where S′ or an observable changed in this round, in any setup.</summary>
    public fixed int Changed[Count];
}

/// <summary>One setup's own part of each lane.</summary>
internal unsafe struct SetupLanes
{
    /// <summary>The state, as its handle.</summary>
    public fixed int State[Lanes.Count];

    /// <summary>The state's clock rate.</summary>
    public fixed float Rate[Lanes.Count];

    /// <summary>S′ so far.</summary>
    public fixed float Entropy[Lanes.Count];

    /// <summary>The slot proposed in this round, as an address.</summary>
    public fixed uint Slot[Lanes.Count];

    /// <summary>A mask of the lanes that do not jump in this round.</summary>
    public fixed int Stays[Lanes.Count];

    /// <summary>The setup's ε over the spacing of the setups. The rest of the vector is padding.</summary>
    public fixed float Strength[Simd.Wide.MostLanes];
}
