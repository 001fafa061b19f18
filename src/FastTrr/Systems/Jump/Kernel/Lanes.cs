using System.Runtime.InteropServices;
using FastTrr.Sampling;
using FastTrr.Simd;

namespace FastTrr.Systems.Jump.Kernel;

/// <summary>
/// What the setups of a sample share, as a struct of arrays with one sample in each lane. There are the same
/// number of lanes at every vector width, so the width changes no trajectory. There are many, so that each pass
/// of a round is a loop of independent vectors, which keeps the processor's pipelines full.
/// </summary>
internal unsafe struct Lanes
{
    public const int Count = 128;

    /// <summary>The state of each lane's random stream, by word and then lane.</summary>
    public fixed uint Random[RandomStreams.WordsOfState * Count];

    /// <summary>Λ, the clock rate of the lane's fastest setup.</summary>
    public fixed float ClockRate[Count];

    /// <summary>The time of the lane's event, in whole ticks.</summary>
    public fixed int Tick[Count];

    /// <summary>The rest of that time. Between steps 1 and 2 it includes the wait for the next event.</summary>
    public fixed float Fraction[Count];

    /// <summary>The first output time after the event; one past the last if the lane has none in this round.</summary>
    public fixed uint Row[Count];

    /// <summary>h at the event, in units of its peak.</summary>
    public fixed float Drive[Count];

    /// <summary>
    /// u₂Λ. A setup whose own clock rate is lower sits the event out. It is 0 while the setups share one clock,
    /// and ∞ in a lane without an event.
    /// </summary>
    public fixed float Level[Count];

    /// <summary>u₃, as the random bits that choose the edge.</summary>
    public fixed int Pick[Count];

    /// <summary>log u₄, against which the edge is accepted.</summary>
    public fixed float LogUniform[Count];

    /// <summary>A mask of the lanes that take a sample from the pool in this round.</summary>
    public fixed int Restart[Count];

    /// <summary>That sample's state, as its handle.</summary>
    public fixed int StartState[Count];

    /// <summary>The state's clock rate.</summary>
    public fixed float StartRate[Count];

    /// <summary>The sample's S′.</summary>
    public fixed float StartEntropy[Count];

    public Scratch Scratch;

    /// <summary>A mask of the lanes in which only some of the setups would jump in this round.</summary>
    public fixed int Parting[Count];

    /// <summary>The bits of S′ or of an observable that changed in this round, in any setup.</summary>
    public fixed int ChangedBits[Count];

    /// <summary>The lanes to use. A few long paths are spread evenly, so that no last wave is mostly idle.</summary>
    public static int For(long samples) => Waves.LanesFor(samples, Count, burnsIn: false);
}

/// <summary>What a step's first loop hands to its second. The steps take turns, so they share the room.</summary>
[StructLayout(LayoutKind.Explicit)]
internal unsafe struct Scratch
{
    /// <summary>u₁, from which the wait follows.</summary>
    [FieldOffset(0)]
    public fixed float WaitUniform[Lanes.Count];

    /// <summary>Where the drive table holds the cubic for the time of the lane's event.</summary>
    [FieldOffset(0)]
    public fixed uint CubicOffset[Lanes.Count];
}

/// <summary>One setup's own part of each lane, or that of all setups while they are together.</summary>
internal unsafe struct SetupLanes
{
    /// <summary>The state x, as its handle.</summary>
    public fixed int State[Lanes.Count];

    /// <summary>Λ(x).</summary>
    public fixed float ClockRate[Lanes.Count];

    /// <summary>S′ so far.</summary>
    public fixed float Entropy[Lanes.Count];

    /// <summary>The address of the slot that is proposed in this round.</summary>
    public fixed uint Proposed[Lanes.Count];

    /// <summary>A mask of the lanes that do not jump in this round.</summary>
    public fixed int Stays[Lanes.Count];
}
