using System.Runtime.CompilerServices;
using FastTrr.Simd;
using FastTrr.Systems.Jump.Tables;
using static FastTrr.Simd.Jit;

namespace FastTrr.Systems.Jump.Kernel;

/// <summary>
/// Steps many samples in lockstep, event by event and exactly, for setups that share their random numbers.
/// <see cref="Round"/> follows "The kernel's round" in docs/method.md, step for step.
/// </summary>
internal sealed unsafe partial class JumpKernel<V, TSlots> : IKernel
    where V : unmanaged, ISimd<V>
    where TSlots : struct, ISlots<V, TSlots>
{
    private readonly JumpTables tables;
    private readonly StartPool<V, TSlots> pool;
    private readonly Pinned<Lanes> lanes = new();
    private readonly Pinned<SetupLanes> setups;

    /// <summary>O by channel and lane: first in the starting states, then in each setup's current states.</summary>
    private readonly Pinned<float> observed;
    private readonly int channels;
    private readonly int setupCount;

    public JumpKernel(JumpTables tables, int setupCount)
    {
        this.tables = tables;
        this.setupCount = setupCount;
        channels = tables.Plan.Channels;
        pool = new StartPool<V, TSlots>(tables);
        setups = new Pinned<SetupLanes>(setupCount);
        observed = new Pinned<float>((1 + setupCount) * channels * Lanes.Count);
        Tally = new MomentTally(tables, setupCount, V.Count);
    }

    public MomentTally Tally { get; }

    public Lanes* Shared => lanes.Pointer;

    public SetupLanes* Setups => setups.Pointer;

    public int ActiveLanes { get; private set; }

    public int AddressStride => TSlots.Of(tables).Stride;

    public ReadOnlySpan<double> InitialSums => pool.InitialSums;

    public void Begin(RandomStreams streams, long samples, SampleDrawn? onDrawn)
    {
        ActiveLanes = LanesFor(samples);
        for (int setup = 0; setup < setupCount; setup++)
        {
            double epsilon = tables.Plan.Epsilons[streams.Group + setup];
            Setups[setup].Strength[0] = (float)Math.Round(epsilon / tables.Study.Settings.Epsilon);
        }

        streams.Fill(new Span<uint>(Shared->Random, Lanes.RandomWords * Lanes.Count), RandomStreams.Purpose.Events);

        // Every lane begins at the end of the run, so the first round gives it a sample.
        new Span<int>(Shared->Tick, Lanes.Count).Fill(tables.Timeline.Ticks);
        new Span<float>(Shared->ClockRate, Lanes.Count).Fill(Waiting.IdleRate);
        new Span<float>(Shared->Drive, Lanes.Count).Fill(tables.Drive.Constant ?? 0);
        pool.Begin(streams, samples, onDrawn);
        Tally.Clear();
    }

    [MethodImpl(HotLoop)]
    public bool Round(CancellationToken cancellation)
    {
        Draw();
        pool.TopUp(cancellation);
        bool anyEvent = Advance();
        if (tables.Drive.Constant is null)
        {
            DriveLookup.Evaluate<V>(tables.Drive, Shared, ActiveLanes);
        }

        Propose();
        Jump();
        Note();
        Tally.Scatter<V>(Shared, ActiveLanes);
        return anyEvent;
    }

    /// <summary>A few long paths are spread evenly, so that no last wave runs with most lanes idle.</summary>
    private static int LanesFor(long samples)
    {
        long waves = (samples + Lanes.Count - 1) / Lanes.Count;
        long samplesPerWave = (samples + waves - 1) / waves;
        return Wide.RoundUp((int)samplesPerWave);
    }
}
