using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using FastTrr.Simd;
using FastTrr.Systems.Jump.Tables;
using static FastTrr.Simd.Jit;

namespace FastTrr.Systems.Jump.Kernel;

/// <summary>Told of a block's samples in order. Those with an event then start in the lanes in that order.</summary>
internal delegate void SampleDrawn(int state, bool hasEvent);

/// <summary>
/// Draws a block's samples in bulk: each a state from the equilibrium and the wait for its first event.
/// A sample with no event before the end only adds to the initial sums, and never takes up a lane.
/// </summary>
internal sealed unsafe class Starts<V, TSlots>(JumpTables tables)
    where V : unmanaged, ISimd<V>
    where TSlots : struct, ISlots<V, TSlots>
{
    /// <summary>As many as the widest vector has lanes, so that every width draws the same samples.</summary>
    private const int Streams = Wide.MostLanes;

    private readonly Pinned<uint> random = new(RandomStreams.WordsOfState * Streams);

    /// <summary>For each new sample, its column of the start table, and then a slot into its starting state.</summary>
    private readonly Pinned<uint> batchAddresses = new(Pool.Batch);

    /// <summary>For each new sample, u₁, and then the wait for its first event.</summary>
    private readonly Pinned<float> batchWaits = new(Pool.Batch);

    /// <summary>For each new sample, the uniform number that decides its column, and then each channel's O.</summary>
    private readonly Pinned<float> batchValues = new(Pool.Batch);

    private readonly Pinned<double> initialSums = new(tables.Plan.Channels);
    private readonly Pinned<long> undrawn = new();
    private SampleDrawn? onDrawn;

    public Pool Pool { get; } = new(tables);

    /// <summary>Each channel's sum over the starting states.</summary>
    public Span<double> InitialSums => initialSums.Span;

    public void Begin(RandomStreams streams, long samples, SampleDrawn? listener)
    {
        streams.Fill(random.Span, RandomStreams.Purpose.Starts);
        onDrawn = listener;
        undrawn.Value = samples;
        Pool.Clear();
        InitialSums.Clear();
    }

    /// <summary>Makes sure that every lane could start a sample, or after the block's last one a blank.</summary>
    [MethodImpl(HotLoop)]
    public void TopUp(CancellationToken cancellation)
    {
        while (Pool.Waiting < Lanes.Count)
        {
            if (undrawn.Value == 0)
            {
                Pool.AddBlanks();
                return;
            }

            cancellation.ThrowIfCancellationRequested();
            int count = (int)Math.Min(undrawn.Value, Pool.Batch);
            undrawn.Value -= count;
            Pool.MakeRoom(count);
            float* firstNew = Pool.End;
            DrawStates();
            AddSamples(count);
            AddChannels(count, firstNew);
        }
    }

    /// <summary>The same additions in the same order at every vector width.</summary>
    [MethodImpl(Inline)]
    private static double Sum(float* values, int count)
    {
        Vector256<double> lower = default;
        Vector256<double> upper = default;
        int i = 0;
        for (; i + Vector256<float>.Count <= count; i += Vector256<float>.Count)
        {
            var eight = Vector256.Load(values + i);
            lower += Vector256.WidenLower(eight);
            upper += Vector256.WidenUpper(eight);
        }

        var four = lower + upper;
        double sum = four[0] + four[1] + (four[2] + four[3]);
        for (; i < count; i++)
        {
            sum += values[i];
        }

        return sum;
    }

    /// <summary>Draws a batch of states from the equilibrium, and the u₁ of their first waits.</summary>
    [MethodImpl(HotLoop)]
    private void DrawStates()
    {
        const float InverseOf31Bits = 1f / (1u << 31);
        var slots = TSlots.Of(tables);
        float* columns = tables.Starts.Columns.Pointer;
        float* waitUniforms = batchWaits.Pointer;
        uint* addresses = batchAddresses.Pointer;
        V columnMask = V.OfInt(tables.Starts.ColumnMask);
        V toFraction = V.Of(InverseOf31Bits);
        float* stateUniforms = batchValues.Pointer;
        for (nint stream = 0; stream < Streams; stream += V.Count)
        {
            var generator = new Xoshiro<V>(random.Pointer + stream, Streams);
            for (nint i = stream; i < Pool.Batch; i += Streams)
            {
                V pick = generator.NextBits();
                V columnOffset = (pick & columnMask) << Quad.IndexToOffset;
                columnOffset.Store(addresses + i);

                // Two draws of 31 bits make a uniform number that is fine enough for probabilities far below 1e-9.
                V fineBits = V.ToFloat(pick >>> 1);
                V coarseBits = V.ToFloat(generator.NextBits() >>> 1);
                V uniform = V.Fma(fineBits, toFraction, coarseBits) * toFraction;
                uniform.Store(stateUniforms + i);

                generator.NextUniform().Store(waitUniforms + i);
            }

            generator.Store(random.Pointer + stream, Streams);
        }

        for (nint i = 0; i < Pool.Batch; i += V.Count)
        {
            Wide.Gather(columns, addresses + i, out V rareProbability, out V rareSlot, out V commonSlot, out _);
            V slot = V.Select(V.Load(stateUniforms + i) < rareProbability, rareSlot, commonSlot);
            slots.Address(slot).Store(addresses + i);
        }
    }

    /// <summary>Turns each u₁ into a wait, and keeps the samples that have an event.</summary>
    [MethodImpl(HotLoop)]
    private void AddSamples(int count)
    {
        var slots = TSlots.Of(tables);
        bool fixedStep = tables.Timeline.FixedStep;
        uint* addresses = batchAddresses.Pointer;
        float* waits = batchWaits.Pointer;
        float* free = Pool.End;
        for (nint i = 0; i < count; i += V.Count)
        {
            slots.ReadJump(addresses + i, out _, out _, out _, out V clockRate);
            Clock.Wait(V.Load(waits + i), clockRate, fixedStep).Store(waits + i);
        }

        // The last vector may reach beyond the batch, and must find no event there.
        new Span<float>(waits + count, Pool.Batch - count).Fill(float.PositiveInfinity);
        V endOfRun = V.Of(tables.Timeline.Ticks);
        for (nint i = 0; i < count; i += V.Count)
        {
            slots.ReadJump(addresses + i, out _, out _, out V state, out V clockRate);
            V hasEvent = V.Load(waits + i) < endOfRun;
            V.Compress(hasEvent, V.Load(waits + i), free + Pool.Wait);
            V.Compress(hasEvent, state, free + Pool.State);
            V.Compress(hasEvent, clockRate, free + Pool.ClockRate);
            free += BitOperations.PopCount(V.Bits(hasEvent));
        }

        Pool.End = free;
        for (int i = 0; onDrawn is not null && i < count; i++)
        {
            uint slot = addresses[i] / (uint)slots.Stride;
            int state = tables.Equation.Edges[tables.Edges[slot]].Target;
            onDrawn(state, hasEvent: waits[i] < tables.Timeline.Ticks);
        }
    }

    /// <summary>Adds O in every starting state to the initial sums, and gives the samples kept their O.</summary>
    [MethodImpl(HotLoop)]
    private void AddChannels(int count, float* firstNew)
    {
        var slots = TSlots.Of(tables);
        uint* addresses = batchAddresses.Pointer;
        float* waits = batchWaits.Pointer;
        float* values = batchValues.Pointer;
        V endOfRun = V.Of(tables.Timeline.Ticks);
        for (int channel = 0; channel < InitialSums.Length; channel++)
        {
            float* free = firstNew + Pool.Observed + channel * Pool.Length;
            for (nint i = 0; i < count; i += V.Count)
            {
                V value = slots.ReadObserved(addresses + i, channel);
                V hasEvent = V.Load(waits + i) < endOfRun;
                value.Store(values + i);
                V.Compress(hasEvent, value, free);
                free += BitOperations.PopCount(V.Bits(hasEvent));
            }

            InitialSums[channel] += Sum(values, count);
        }
    }
}
