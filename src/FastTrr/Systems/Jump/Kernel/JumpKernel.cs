using System.Runtime.CompilerServices;
using FastTrr.Simd;
using FastTrr.Systems.Jump.Tables;
using static FastTrr.Simd.Jit;

namespace FastTrr.Systems.Jump.Kernel;

/// <summary>
/// Steps many samples in lockstep, event by event and exactly, for setups that share their random numbers.
/// <see cref="Round"/> follows "The kernel's round" in docs/method.md, step for step.
/// </summary>
/// <remarks>
/// A lane carries either one path for all setups, while they are together, or one for each, once they are apart.
/// </remarks>
internal sealed unsafe partial class JumpKernel<V, TSlots>
    where V : unmanaged, ISimd<V>
    where TSlots : struct, ISlots<V, TSlots>
{
    private readonly JumpTables tables;
    private readonly Pool pool;
    private readonly Pinned<Lanes> lanes = new();
    private readonly Pinned<SetupLanes> setups;

    /// <summary>Each setup's ε over the spacing of the setups, in rising order.</summary>
    private readonly Pinned<float> strengths;

    /// <summary>O by channel and lane: first in the starting states, then in each path's current states.</summary>
    private readonly Pinned<float> observed;
    private readonly LaneList<V> parting = new();
    private readonly int channels;
    private readonly bool areApart;

    /// <summary>The paths in a lane.</summary>
    private readonly int paths;

    /// <param name="tables">The study.</param>
    /// <param name="pool">Where the lanes take their samples from.</param>
    /// <param name="setupCount">The setups that share their random numbers.</param>
    /// <param name="areApart">Whether each has a path of its own.</param>
    public JumpKernel(JumpTables tables, Pool pool, int setupCount, bool areApart)
    {
        this.tables = tables;
        this.pool = pool;
        this.areApart = areApart;
        paths = areApart ? setupCount : 1;
        channels = tables.Plan.Channels;
        setups = new Pinned<SetupLanes>(paths);
        strengths = new Pinned<float>(setupCount);
        observed = new Pinned<float>((1 + paths) * channels * Lanes.Count);
        Tally = new MomentTally(tables, paths, V.Count);
    }

    public MomentTally Tally { get; }

    /// <summary>The lanes that this block uses, counted from the first.</summary>
    public int ActiveLanes { get; set; }

    private Lanes* Shared => lanes.Pointer;

    /// <param name="setup">Its position among those that share their random numbers.</param>
    [MethodImpl(Inline)]
    public LaneView ViewOf(int setup) => new()
    {
        Shared = Shared,
        Own = setups.Pointer + (areApart ? setup : 0),
        Active = ActiveLanes,
        FirstPlace = areApart ? Lanes.Count : 0,
        SlotsPerAddress = 1 + uint.MaxValue / (ulong)TSlots.Of(tables).Stride,
    };

    /// <summary>Starts a block, for the setups from <see cref="RandomStreams.Group"/> on.</summary>
    public void Begin(RandomStreams streams, long samples)
    {
        ActiveLanes = Lanes.For(samples);
        for (int setup = 0; setup < strengths.Length; setup++)
        {
            double epsilon = tables.Plan.Epsilons[streams.Group + setup];
            strengths.Span[setup] = (float)Math.Round(epsilon / tables.Study.Settings.Epsilon);
        }

        var purpose = areApart ? RandomStreams.Purpose.Parted : RandomStreams.Purpose.Events;
        streams.Fill(new Span<uint>(Shared->Random, RandomStreams.WordsOfState * Lanes.Count), purpose);

        // Every lane begins at the end of the run, so the first round gives it a sample.
        new Span<int>(Shared->Tick, Lanes.Count).Fill(tables.Timeline.Ticks);
        new Span<float>(Shared->ClockRate, Lanes.Count).Fill(Clock.IdleRate);
        new Span<float>(Shared->Drive, Lanes.Count).Fill(tables.Drive.Constant ?? 0);
        Tally.Clear();
    }

    /// <summary>Takes every lane to its next event. The pool must have a sample or a blank for each.</summary>
    /// <returns>Whether any lane had an event.</returns>
    [MethodImpl(HotLoop)]
    public bool Round()
    {
        Draw();
        bool anyEvent = Advance();
        if (tables.Drive.Constant is null)
        {
            DriveLookup.Evaluate<V>(tables.Drive, Shared, ActiveLanes);
        }

        Propose();
        if (areApart)
        {
            JumpApart();
        }
        else
        {
            JumpTogether();
        }

        Note();
        Tally.Scatter<V>(Shared, ActiveLanes);
        return anyEvent;
    }

    /// <summary>Moves the samples whose setups part to a pool, with the parting event still to come.</summary>
    [MethodImpl(HotLoop)]
    public void HandOver(Pool parted)
    {
        Lanes* shared = Shared;
        SetupLanes* path = setups.Pointer;
        float* values = observed.Pointer + channels * Lanes.Count;
        int channelCount = channels;
        int end = tables.Timeline.Ticks;
        bool fixedStep = tables.Timeline.FixedStep;
        parted.MakeRoom(Lanes.Count);
        float* free = parted.End;
        foreach (int lane in parting.Where(shared->Parting, ActiveLanes))
        {
            int* freeInts = (int*)free;
            free[Pool.Wait] = fixedStep ? 0 : shared->Fraction[lane];
            freeInts[Pool.Tick] = shared->Tick[lane];
            freeInts[Pool.State] = path->State[lane];
            free[Pool.ClockRate] = shared->ClockRate[lane];
            free[Pool.Entropy] = path->Entropy[lane];
            freeInts[Pool.Pick] = shared->Pick[lane];
            free[Pool.LogUniform] = shared->LogUniform[lane];
            for (nint channel = 0; channel < channelCount; channel++)
            {
                free[Pool.Observed + channel * Pool.Length] = values[channel * Lanes.Count + lane];
            }

            free++;

            // The lane is free for another sample.
            shared->Tick[lane] = end;
        }

        parted.End = free;
    }
}
