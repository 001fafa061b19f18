using System.Numerics;
using System.Runtime.CompilerServices;
using FastTrr.Simd;
using FastTrr.Systems.Jump.Tables;
using static FastTrr.Simd.Jit;

namespace FastTrr.Systems.Jump.Kernel;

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
    private readonly int setupCount;

    public JumpKernel(JumpTables tables, int setupCount)
    {
        (this.tables, channels, this.setupCount) = (tables, tables.Plan.Channels, setupCount);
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
        // A few long paths are spread evenly, so that no last wave runs with most lanes idle.
        long waves = (samples + Lanes.Count - 1) / Lanes.Count;
        ActiveLanes = Wide.RoundUp((int)((samples + waves - 1) / waves));
        for (int setup = 0; setup < setupCount; setup++)
        {
            Setups[setup].Strength[0] = (float)Math.Round(tables.Plan.Epsilons[streams.Group + setup] / tables.Study.Settings.Epsilon);
        }

        streams.Fill(new Span<uint>(Shared->Random, 4 * Lanes.Count), RandomStreams.Purpose.Events);
        new Span<int>(Shared->Tick, Lanes.Count).Fill(tables.Timeline.Ticks);
        new Span<float>(Shared->Drive, Lanes.Count).Fill(tables.Drive.Constant ?? 0);
        new Span<float>(Shared->Rate, Lanes.Count).Fill(0.5f);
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

    /// <summary>Step 1: the four random numbers that all setups share, and the wait on the fastest setup's clock.</summary>
    [MethodImpl(HotLoop)]
    private void Draw()
    {
        Lanes* shared = Shared;
        var (active, fixedStep) = (ActiveLanes, tables.Timeline.FixedStep);
        for (nint lane = 0; lane < active; lane += V.Count)
        {
            var generator = new Xoshiro<V>(shared->Random + lane, Lanes.Count);
            generator.NextUniform().Store(shared->Scratch + lane);
            generator.NextUniform().Store(shared->Level + lane);
            generator.NextBits().Store(shared->Pick + lane);
            generator.NextUniform().Store(shared->LogUniform + lane);
            generator.Store(shared->Random + lane, Lanes.Count);
        }

        for (nint lane = 0; lane < active; lane += V.Count)
        {
            V rate = V.Load(shared->Rate + lane);
            (V.Load(shared->Fraction + lane) + Waiting.Ticks(V.Load(shared->Scratch + lane), rate, fixedStep)).Store(shared->Fraction + lane);
            (V.Load(shared->Level + lane) * rate).Store(shared->Level + lane);
            Wide.Log(V.Load(shared->LogUniform + lane)).Store(shared->LogUniform + lane);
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
            wait = V.Select(restart, V.Expand(restart, next + Pooled.Wait), wait);
            V.Expand(restart, next + Pooled.State).Store(shared->StartState + lane);
            V.Expand(restart, next + Pooled.Rate).Store(shared->StartRate + lane);
            for (nint channel = 0; channel < channelCount; channel++)
            {
                V.Expand(restart, next + Pooled.Observed + channel * Pooled.Length).Store(startObserved + channel * Lanes.Count + lane);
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
    private void Propose()
    {
        Lanes* shared = Shared;
        SetupLanes* first = Setups, end = first + setupCount;
        var slots = TSlots.Of(tables);
        for (nint lane = 0, active = ActiveLanes; lane < active; lane += V.Count)
        {
            V restart = V.Load(shared->StartRate + lane) > V.Of(0), start = V.Load(shared->StartState + lane), pick = V.Load(shared->Pick + lane);
            for (var setup = first; setup < end; setup++)
            {
                V state = V.Select(restart, start, V.Load(setup->State + lane));
                state.Store(setup->State + lane);

                // A handle is the bits F 0 1…1. The pick's low bits p name the column: the slots F 0 p and F 1 p.
                V above = V.IntAdd(state, V.OfInt(1)), low = state & (pick | above), high = (state & pick) | above;
                slots.Address(V.Select(V.IntGreater(pick, slots.ReadThreshold(low)), high, low)).Store(setup->Slot + lane);
            }
        }
    }

    /// <summary>Step 4: jump, with the ratio of the edge's rate at this moment to the rate at which it is proposed.</summary>
    [MethodImpl(HotLoop)]
    private void Jump()
    {
        Lanes* shared = Shared;
        SetupLanes* first = Setups, end = first + setupCount;
        var slots = TSlots.Of(tables);
        for (nint lane = 0, active = ActiveLanes; lane < active; lane += V.Count)
        {
            V startRate = V.Load(shared->StartRate + lane), restart = startRate > V.Of(0);
            V h = V.Load(shared->Drive + lane), level = V.Load(shared->Level + lane), logUniform = V.Load(shared->LogUniform + lane);
            V fastest = default, someStay = default, allStay = V.OfInt(-1);
            for (var setup = first; setup < end; setup++)
            {
                V rate = V.Select(restart, startRate, V.Load(setup->Rate + lane));
                slots.ReadJump(setup->Slot + lane, out V logShare, out V tilt, out V target, out V targetRate);

                // Either difference being negative rejects the jump, so their sign bits make the mask.
                V stays = ((rate - level) | V.Fma(V.Of(setup->Strength[0]) * h, tilt, logShare - logUniform)) >> 31;
                stays.Store(setup->Stays + lane);
                V.Select(stays, V.Load(setup->State + lane), target).Store(setup->State + lane);
                rate = V.Select(stays, rate, targetRate);
                rate.Store(setup->Rate + lane);
                fastest = V.Max(fastest, rate);
                someStay |= stays;
                allStay &= stays;
            }

            fastest.Store(shared->Rate + lane);
            V partedBefore = V.Unless(restart, V.Load(shared->Parted + lane)), partNow = V.Unless(allStay, someStay);
            (partedBefore | partNow).Store(shared->Parted + lane);
        }
    }

    /// <summary>Step 5: update S′ and the observables, and note how each S′^m·O changes.</summary>
    [MethodImpl(HotLoop)]
    private void Note()
    {
        Lanes* shared = Shared;
        SetupLanes* first = Setups, end = first + setupCount;
        var slots = TSlots.Of(tables);
        nint quads = Tally.QuadsPerChannel, perSetup = channels * Lanes.Count;
        float* changes = Tally.Changes, values = observed.Pointer;
        for (nint lane = 0, active = ActiveLanes; lane < active; lane += V.Count)
        {
            V restart = V.Load(shared->StartRate + lane) > V.Of(0), h = V.Load(shared->Drive + lane), changed = default;
            float* change = changes + lane, starts = values + lane, own = starts;
            V start = V.Load(starts);
            for (var setup = first; setup < end; setup++)
            {
                slots.ReadEffect(setup->Slot + lane, out V entropyStep, out V target);
                V stays = V.Load(setup->Stays + lane), entropy = V.Unless(restart, V.Load(setup->Entropy + lane));
                V newEntropy = V.Select(stays, entropy, V.Fma(h, entropyStep, entropy));
                newEntropy.Store(setup->Entropy + lane);
                own += perSetup;
                changed |= (newEntropy ^ entropy) | Observe(own, restart, start, stays, target, out V value, out V newValue);
                change = MomentTally.Note(change, quads, entropy, value, newEntropy, newValue);

                // The first channel came with the entropy. Any others are read one by one.
                for (nint at = Lanes.Count; at < perSetup; at += Lanes.Count)
                {
                    target = slots.ReadObserved(setup->Slot + lane, channel: (int)((nuint)at / Lanes.Count));
                    changed |= Observe(own + at, restart, V.Load(starts + at), stays, target, out value, out newValue);
                    change = MomentTally.Note(change, quads, entropy, value, newEntropy, newValue);
                }
            }

            changed.Store(shared->Changed + lane);
        }
    }

    /// <summary>Moves one channel of one setup on, and returns the bits that changed.</summary>
    [MethodImpl(Inline)]
    private static V Observe(float* own, V restart, V start, V stays, V target, out V value, out V newValue)
    {
        value = V.Select(restart, start, V.Load(own));
        newValue = V.Select(stays, value, target);
        newValue.Store(own);
        return newValue ^ value;
    }

    /// <summary>The whole part of a quotient. The float estimate is off by at most one, downwards.</summary>
    [MethodImpl(Inline)]
    private static V Divide(V dividend, int divisor)
    {
        V quotient = V.Truncate(V.ToFloat(dividend) * V.Of((1 - 1e-6f) / divisor));
        return V.IntSubtract(quotient, V.IntGreater(V.IntSubtract(dividend, V.IntMultiply(quotient, V.OfInt(divisor))), V.OfInt(divisor - 1)));
    }
}
