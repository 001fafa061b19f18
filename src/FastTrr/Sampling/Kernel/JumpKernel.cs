using System.Numerics;
using System.Runtime.CompilerServices;
using FastTrr.Sampling.Tables;
using FastTrr.Simd;
using static FastTrr.Simd.Jit;

namespace FastTrr.Sampling.Kernel;

/// <summary>
/// Steps many samples in lockstep, event by event and exactly, for setups that share their random numbers.
/// <see cref="Round"/> follows "The kernel's round" in docs/method.md, step for step.
/// </summary>
internal sealed unsafe class JumpKernel<V, TSlots> : IKernel
    where V : unmanaged, ISimd<V>
    where TSlots : struct, ISlots<V, TSlots>
{
    private readonly JumpTables tables;
    private readonly StartPool<V, TSlots> pool;
    private readonly Pinned<Lanes> lanes = new();
    private readonly Pinned<SetupLanes> setups;

    /// <summary>A row of lanes for each channel: first for the starting states, then for each setup's states.</summary>
    private readonly Pinned<float> observed;
    private readonly int channels;
    private readonly float[] strengths;

    public JumpKernel(JumpTables tables, int setupCount)
    {
        (this.tables, channels, strengths) = (tables, tables.Plan.Channels, new float[setupCount]);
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

    public void Begin(RandomStreams streams, long samples)
    {
        // A few long paths are spread evenly, so that no last wave runs with most lanes idle.
        long waves = (samples + Lanes.Count - 1) / Lanes.Count;
        ActiveLanes = (int)((samples + waves - 1) / waves + Wide.MostLanes - 1) & -Wide.MostLanes;
        for (int setup = 0; setup < strengths.Length; setup++)
        {
            strengths[setup] = (float)Math.Round(tables.Plan.Epsilons[streams.Group + setup] / tables.Study.Settings.Epsilon);
            new Span<float>(Setups[setup].Rate, Lanes.Count).Fill(0.5f);
        }

        streams.Fill(new Span<uint>(Shared->Random, 4 * Lanes.Count), RandomStreams.Purpose.Events);
        new Span<int>(Shared->Tick, Lanes.Count).Fill(tables.Timeline.Ticks);
        new Span<float>(Shared->Drive, Lanes.Count).Fill(tables.Drive.Constant ?? 0);
        pool.Begin(streams, samples);
        Tally.Clear();
    }

    [MethodImpl(HotLoop)]
    public bool Round()
    {
        Draw();
        pool.TopUp();
        bool anyEvent = Advance();
        if (tables.Drive.Constant is null)
        {
            DriveLookup.Evaluate<V>(tables.Drive, Shared, ActiveLanes);
        }

        for (int setup = 0; setup < strengths.Length; setup++)
        {
            Propose(Setups + setup);
        }

        for (int setup = 0; setup < strengths.Length; setup++)
        {
            Jump(setup);
        }

        Tally.Scatter<V>(Shared->Row, ActiveLanes);
        return anyEvent || !pool.IsSpent;
    }

    /// <summary>Step 1: the four random numbers that all setups share, and the wait on the fastest setup's clock.</summary>
    [MethodImpl(HotLoop)]
    private void Draw()
    {
        Lanes* shared = Shared;
        SetupLanes* first = Setups, end = first + strengths.Length;
        var (active, fixedStep) = (ActiveLanes, tables.Timeline.FixedStep);
        for (nint lane = 0; lane < active; lane += V.Count)
        {
            V rate = V.Load(first->Rate + lane);
            for (var setup = first + 1; setup < end; setup++)
            {
                rate = V.Max(rate, V.Load(setup->Rate + lane));
            }

            var generator = new Xoshiro<V>(shared->Random + lane, Lanes.Count);
            (V.Load(shared->Fraction + lane) + Waiting.Ticks(generator.NextUniform(), rate, fixedStep)).Store(shared->Fraction + lane);
            (generator.NextUniform() * rate).Store(shared->Level + lane);
            generator.NextBits().Store(shared->Pick + lane);
            Wide.Log(generator.NextUniform()).Store(shared->LogUniform + lane);
            generator.Store(shared->Random + lane, Lanes.Count);
        }
    }

    /// <summary>Step 2: move to the event. A lane that passes the end starts a new sample and moves to its first event.</summary>
    [MethodImpl(HotLoop)]
    private bool Advance()
    {
        Lanes* shared = Shared;
        float* next = pool.Next, startObserved = observed.Pointer;
        var (timeline, active, channelCount) = (tables.Timeline, ActiveLanes, channels);
        var (fixedStep, rowShift) = (timeline.FixedStep, BitOperations.Log2((uint)timeline.TicksPerInterval));
        V end = V.OfInt(timeline.Ticks), anyEvent = default;
        for (nint lane = 0; lane < active; lane += V.Count)
        {
            V tick = V.Load(shared->Tick + lane), wait = V.Load(shared->Fraction + lane);
            V restart = wait >= V.ToFloat(V.IntSubtract(end, tick));
            wait = V.Select(restart, V.Expand(restart, next + StartPool<V, TSlots>.Wait), wait);
            V.Expand(restart, next + StartPool<V, TSlots>.State).Store(shared->StartState + lane);
            V.Expand(restart, next + StartPool<V, TSlots>.Rate).Store(shared->StartRate + lane);
            for (nint channel = 0; channel < channelCount; channel++)
            {
                V.Expand(restart, next + StartPool<V, TSlots>.Observed + channel * StartPool<V, TSlots>.Length).Store(startObserved + channel * Lanes.Count + lane);
            }

            next += BitOperations.PopCount(V.Bits(restart));

            V whole = V.Truncate(V.Min(wait, V.Of(1 << 30)));
            tick = V.IntMin(V.IntAdd(V.Unless(restart, tick), whole), end);
            tick.Store(shared->Tick + lane);
            (fixedStep ? V.Of(1) : wait - V.ToFloat(whole)).Store(shared->Fraction + lane);
            V.IntAdd(fixedStep ? Divide(tick, timeline.TicksPerInterval) : tick >> rowShift, V.OfInt(1)).Store(shared->Row + lane);

            // On restart every setup is in the same state and takes part. Past the end none does.
            V hasEvent = V.IntGreater(end, tick);
            V.Select(hasEvent, V.Unless(restart, V.Load(shared->Level + lane)), V.Of(float.PositiveInfinity)).Store(shared->Level + lane);
            anyEvent |= hasEvent;
        }

        pool.Next = next;
        return V.Bits(anyEvent) != 0;
    }

    /// <summary>Step 3: the pick chooses one of the state's edges, in proportion to their largest rates.</summary>
    [MethodImpl(HotLoop)]
    private void Propose(SetupLanes* setup)
    {
        Lanes* shared = Shared;
        var (slots, active) = (TSlots.Of(tables), ActiveLanes);
        for (nint lane = 0; lane < active; lane += V.Count)
        {
            V state = V.Select(V.Load(shared->StartRate + lane) > V.Of(0), V.Load(shared->StartState + lane), V.Load(setup->State + lane));
            V above = V.IntAdd(state, V.OfInt(1)), column = V.Unless(above, state) & V.Load(shared->Pick + lane);
            slots.Choose(V.IntAdd(state & above, V.IntAdd(column, column)), shared->Pick + lane, setup->Slot + lane);
        }
    }

    /// <summary>Steps 4 and 5: accept or reject the edge, and note how each S′^m·O changes.</summary>
    [MethodImpl(HotLoop)]
    private void Jump(int index)
    {
        Lanes* shared = Shared;
        SetupLanes* setup = Setups + index;
        float* startObserved = observed.Pointer, ownObserved = startObserved + (1 + index) * channels * Lanes.Count, changes = Tally.ChangesOf(index);
        var slots = TSlots.Of(tables);
        int active = ActiveLanes, channelCount = channels, quads = Tally.QuadsPerChannel;
        V strength = V.Of(strengths[index]);
        for (nint lane = 0; lane < active; lane += V.Count)
        {
            V startRate = V.Load(shared->StartRate + lane), restart = startRate > V.Of(0);
            V state = V.Select(restart, V.Load(shared->StartState + lane), V.Load(setup->State + lane));
            V rate = V.Select(restart, startRate, V.Load(setup->Rate + lane));
            V entropy = V.Unless(restart, V.Load(setup->Entropy + lane));

            V h = V.Load(shared->Drive + lane);
            slots.ReadEdge(setup->Slot + lane, out V logShare, out V tilt, out V entropyStep);
            V jumps = (V.Load(shared->Level + lane) <= rate) & (V.Load(shared->LogUniform + lane) <= V.Fma(strength * h, tilt, logShare));

            slots.ReadTarget(setup->Slot + lane, out V target, out V targetRate, out V targetValue);
            V newEntropy = V.Select(jumps, V.Fma(h, entropyStep, entropy), entropy);
            V.Select(jumps, target, state).Store(setup->State + lane);
            V.Select(jumps, targetRate, rate).Store(setup->Rate + lane);
            newEntropy.Store(setup->Entropy + lane);

            float* change = changes + lane;
            for (nint channel = 0, at = lane; ; at += Lanes.Count)
            {
                V value = V.Select(restart, V.Load(startObserved + at), V.Load(ownObserved + at)), newValue = V.Select(jumps, targetValue, value);
                newValue.Store(ownObserved + at);
                change = MomentTally.Note(change, quads, entropy, value, newEntropy, newValue);
                if (++channel == channelCount)
                {
                    break;
                }

                targetValue = slots.ReadObserved(setup->Slot + lane, (int)channel);
            }
        }
    }

    /// <summary>The whole part of a quotient. The float estimate is off by at most one, downwards.</summary>
    [MethodImpl(Inline)]
    private static V Divide(V dividend, int divisor)
    {
        V quotient = V.Truncate(V.ToFloat(dividend) * V.Of((1 - 1e-6f) / divisor));
        return V.IntSubtract(quotient, V.IntGreater(V.IntSubtract(dividend, V.IntMultiply(quotient, V.OfInt(divisor))), V.OfInt(divisor - 1)));
    }
}
