using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using FastTrr.Simd;
using FastTrr.Systems.Jump.Tables;
using static FastTrr.Simd.Jit;

namespace FastTrr.Systems.Jump.Kernel;

/// <summary>
/// A block's samples that have yet to start, drawn in bulk: each a state from the equilibrium and the wait
/// for its first event. A lane whose sample is over takes the next one and has that event in the same round.
/// A sample with no event before the end only adds to the initial sums, and never takes up a lane.
/// After the block's last sample the pool hands out blanks, which wait for ever.
/// </summary>
internal sealed unsafe class StartPool<V, TSlots>(JumpTables tables)
    where V : unmanaged, ISimd<V>
    where TSlots : struct, ISlots<V, TSlots>
{
    private readonly Pinned<float> pool = new(Pooled.Observed + tables.Plan.Channels * Pooled.Length);
    private readonly Pinned<uint> random = new(4 * Wide.MostLanes);
    private readonly Pinned<uint> addresses = new(Pooled.Batch);
    private readonly Pinned<float> waits = new(Pooled.Batch);
    private readonly Pinned<float> values = new(Pooled.Batch);

    private readonly Pinned<double> initialSums = new(tables.Plan.Channels);
    private readonly Pinned<Position> position = new();
    private SampleDrawn? onDrawn;

    /// <summary>The next sample to start. The kernel moves it on.</summary>
    public ref float* Next => ref position.Value.Next;

    /// <summary>Each channel's sum over the starting states.</summary>
    public Span<double> InitialSums => initialSums.Span;

    /// <summary>The samples from <see cref="Next"/> up to here are real.</summary>
    private ref float* End => ref position.Value.End;

    private ref long Undrawn => ref position.Value.Undrawn;

    public void Begin(RandomStreams streams, long samples, SampleDrawn? listener)
    {
        streams.Fill(random.Span, RandomStreams.Purpose.Starts);
        (Undrawn, onDrawn) = (samples, listener);
        Next = End = pool.Pointer;
        InitialSums.Clear();
    }

    /// <summary>Makes sure that every lane could start a sample.</summary>
    [MethodImpl(HotLoop)]
    public void TopUp(CancellationToken cancellation)
    {
        while (End - Next < Lanes.Count)
        {
            int left = (int)Math.Max(0, End - Next);
            for (int quantity = 0; quantity < pool.Length && Next != pool.Pointer; quantity += Pooled.Length)
            {
                new Span<float>(Next + quantity, left).CopyTo(pool.Span[quantity..]);
            }

            Next = pool.Pointer;
            End = Next + left;
            if (Undrawn == 0)
            {
                AddBlanks();
                return;
            }

            cancellation.ThrowIfCancellationRequested();
            int count = (int)Math.Min(Undrawn, Pooled.Batch);
            Undrawn -= count;
            DrawStates();
            AddSamples(count);
            AddChannels(count, Next + left);
        }
    }

    /// <summary>The same additions in the same order at every vector width.</summary>
    [MethodImpl(Inline)]
    private static double Sum(float* values, int count)
    {
        Vector256<double> a = default, b = default;
        int i = 0;
        for (; i + 8 <= count; i += 8)
        {
            var eight = Vector256.Load(values + i);
            a += Vector256.WidenLower(eight);
            b += Vector256.WidenUpper(eight);
        }

        a += b;
        double sum = a[0] + a[1] + (a[2] + a[3]);
        for (; i < count; i++)
        {
            sum += values[i];
        }

        return sum;
    }

    [MethodImpl(HotLoop)]
    private void DrawStates()
    {
        var slots = TSlots.Of(tables);
        float* columns = tables.Starts.Columns.Pointer, wait = waits.Pointer;
        uint* address = addresses.Pointer;
        V columnMask = V.OfInt(tables.Starts.ColumnMask), bit = V.Of(1f / (1u << 31));
        float* uniform = values.Pointer;
        for (nint lane = 0; lane < Wide.MostLanes; lane += V.Count)
        {
            var generator = new Xoshiro<V>(random.Pointer + lane, Wide.MostLanes);
            for (nint i = lane; i < Pooled.Batch; i += Wide.MostLanes)
            {
                // Two draws make a uniform number that is fine enough for probabilities far below 1e-9.
                V pick = generator.NextBits();
                ((pick & columnMask) << 2).Store(address + i);
                (V.Fma(V.ToFloat(pick >>> 1), bit, V.ToFloat(generator.NextBits() >>> 1)) * bit).Store(uniform + i);
                generator.NextUniform().Store(wait + i);
            }

            generator.Store(random.Pointer + lane, Wide.MostLanes);
        }

        for (nint i = 0; i < Pooled.Batch; i += V.Count)
        {
            Wide.Gather(columns, address + i, out V probability, out V rare, out V common, out _);
            slots.Address(V.Select(V.Load(uniform + i) < probability, rare, common)).Store(address + i);
        }
    }

    /// <summary>Turns the uniform numbers into waits, and keeps the samples that have an event.</summary>
    [MethodImpl(HotLoop)]
    private void AddSamples(int count)
    {
        var slots = TSlots.Of(tables);
        bool fixedStep = tables.Timeline.FixedStep;
        uint* address = addresses.Pointer;
        float* wait = waits.Pointer, target = End;
        for (nint i = 0; i < count; i += V.Count)
        {
            slots.ReadJump(address + i, out _, out _, out _, out V rate);
            Waiting.Ticks(V.Load(wait + i), rate, fixedStep).Store(wait + i);
        }

        new Span<float>(wait + count, Pooled.Batch - count).Fill(float.PositiveInfinity);
        V limit = V.Of(tables.Timeline.Ticks);
        for (nint i = 0; i < count; i += V.Count)
        {
            slots.ReadJump(address + i, out _, out _, out V state, out V rate);
            V hasEvent = V.Load(wait + i) < limit;
            V.Compress(hasEvent, V.Load(wait + i), target + Pooled.Wait);
            V.Compress(hasEvent, state, target + Pooled.State);
            V.Compress(hasEvent, rate, target + Pooled.Rate);
            target += BitOperations.PopCount(V.Bits(hasEvent));
        }

        End = target;
        for (int i = 0; onDrawn is not null && i < count; i++)
        {
            onDrawn(tables.Equation.Edges[tables.Edges[address[i] / (uint)slots.Stride]].Target, wait[i] < tables.Timeline.Ticks);
        }
    }

    [MethodImpl(HotLoop)]
    private void AddChannels(int count, float* first)
    {
        var slots = TSlots.Of(tables);
        uint* address = addresses.Pointer;
        float* wait = waits.Pointer, all = values.Pointer;
        V limit = V.Of(tables.Timeline.Ticks);
        for (int channel = 0; channel < InitialSums.Length; channel++)
        {
            float* target = first + Pooled.Observed + channel * Pooled.Length;
            for (nint i = 0; i < count; i += V.Count)
            {
                V value = slots.ReadObserved(address + i, channel), hasEvent = V.Load(wait + i) < limit;
                value.Store(all + i);
                V.Compress(hasEvent, value, target);
                target += BitOperations.PopCount(V.Bits(hasEvent));
            }

            InitialSums[channel] += Sum(all, count);
        }
    }

    private void AddBlanks()
    {
        new Span<float>(End + Pooled.Wait, Lanes.Count).Fill(float.PositiveInfinity);
        new Span<int>(End + Pooled.State, Lanes.Count).Fill(tables.Handles[0]);
        new Span<float>(End + Pooled.Rate, Lanes.Count).Fill(0.5f);
    }

    private struct Position
    {
        public float* Next, End;
        public long Undrawn;
    }
}
