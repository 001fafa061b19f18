using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using FastTrr.Sampling.Tables;
using FastTrr.Simd;
using static FastTrr.Simd.Jit;

namespace FastTrr.Sampling.Kernel;

/// <summary>
/// A block's samples that have yet to start, drawn in bulk: each a state from the equilibrium and the wait
/// for its first event. A lane whose sample is over takes the next one and has that event in the same round.
/// After the block's last sample the pool hands out idle ones, which wait for ever.
/// </summary>
internal sealed unsafe class StartPool<V, TSlots>(JumpTables tables)
    where V : unmanaged, ISimd<V>
    where TSlots : struct, ISlots<V, TSlots>
{
    /// <summary>Where each quantity lies, counted from <see cref="Next"/>. Channel c is at Observed + c·Length.</summary>
    public const int Wait = 0, State = Length, Rate = 2 * Length, Observed = 3 * Length;

    /// <summary>A fresh batch is drawn behind room for what is left of the last.</summary>
    public const int Length = Lanes.Count + Batch + Wide.MostLanes;

    private const int Batch = 512;

    private readonly Pinned<float> pool = new(Observed + tables.Plan.Channels * Length);
    private readonly Pinned<uint> random = new(4 * Wide.MostLanes);
    private readonly Pinned<uint> addresses = new(Batch);

    /// <summary>Samples of the block that are not drawn yet. Negative once idle ones have been.</summary>
    private long undrawn;

    /// <summary>The next sample to start. The kernel moves it on.</summary>
    public float* Next { get; set; }

    /// <summary>Each channel's sum over the starting states.</summary>
    public double[] InitialSums { get; } = new double[tables.Plan.Channels];

    public bool IsSpent => undrawn + Left <= 0;

    private float* Fresh => pool.Pointer + Lanes.Count;

    private int Left => (int)(Fresh + Batch - Next);

    public void Begin(RandomStreams streams, long samples)
    {
        streams.Fill(random.Span, RandomStreams.Purpose.Starts);
        undrawn = samples;
        Next = Fresh + Batch;
        Array.Clear(InitialSums);
    }

    /// <summary>Makes sure that every lane could start a sample.</summary>
    [MethodImpl(Inline)]
    public void TopUp()
    {
        if (Left < Lanes.Count)
        {
            Refill();
        }
    }

    /// <summary>The same additions in the same order at every vector width.</summary>
    [MethodImpl(HotLoop)]
    private static double Sum(float* values, int count)
    {
        Vector128<float> a = default, b = default;
        int i = 0;
        for (; i + 8 <= count; i += 8)
        {
            a += Vector128.Load(values + i);
            b += Vector128.Load(values + i + 4);
        }

        double sum = Vector128.Sum(Vector128.WidenLower(a) + Vector128.WidenUpper(a) + Vector128.WidenLower(b) + Vector128.WidenUpper(b));
        for (; i < count; i++)
        {
            sum += values[i];
        }

        return sum;
    }

    [MethodImpl(HotLoop)]
    private void Refill()
    {
        int left = Left, real = (int)Math.Clamp(undrawn, 0, Batch);
        for (int quantity = 0; quantity < pool.Length; quantity += Length)
        {
            new Span<float>(Next + quantity, left).CopyTo(new Span<float>(Fresh - left + quantity, left));
        }

        DrawStates();
        Describe();
        new Span<float>(Fresh + Wait + real, Batch - real).Fill(float.PositiveInfinity);
        for (int channel = 0; channel < InitialSums.Length; channel++)
        {
            InitialSums[channel] += Sum(Fresh + Observed + channel * Length, real);
        }

        undrawn -= Batch;
        Next = Fresh - left;
    }

    [MethodImpl(HotLoop)]
    private void DrawStates()
    {
        var slots = TSlots.Of(tables);
        float* columns = tables.Starts.Columns.Pointer, waits = Fresh + Wait;
        uint* address = addresses.Pointer;
        V columnMask = V.OfInt(tables.Starts.ColumnMask), bit = V.Of(1f / (1u << 31));
        for (int lane = 0; lane < Wide.MostLanes; lane += V.Count)
        {
            var generator = new Xoshiro<V>(random.Pointer + lane, Wide.MostLanes);
            for (int i = lane; i < Batch; i += Wide.MostLanes)
            {
                // Two draws make a uniform number that is fine enough for probabilities far below 1e-9.
                V pick = generator.NextBits(), uniform = V.Fma(V.ToFloat(pick >>> 1), bit, V.ToFloat(generator.NextBits() >>> 1)) * bit;
                ((pick & columnMask) << 2).Store(address + i);
                Wide.Gather(columns, address + i, out V probability, out V rare, out V common, out _);
                slots.Address(V.Select(uniform < probability, rare, common)).Store(address + i);
                generator.NextUniform().Store(waits + i);
            }

            generator.Store(random.Pointer + lane, Wide.MostLanes);
        }
    }

    /// <summary>Looks up the states that were drawn, and turns the uniform numbers into waits.</summary>
    [MethodImpl(HotLoop)]
    private void Describe()
    {
        var slots = TSlots.Of(tables);
        var (fixedStep, channels) = (tables.Timeline.FixedStep, InitialSums.Length);
        uint* address = addresses.Pointer;
        for (float* sample = Fresh, end = Fresh + Batch; sample < end; sample += V.Count, address += V.Count)
        {
            slots.ReadTarget(address, out V state, out V rate, out V observed);
            Waiting.Ticks(V.Load(sample + Wait), rate, fixedStep).Store(sample + Wait);
            state.Store(sample + State);
            rate.Store(sample + Rate);
            observed.Store(sample + Observed);
            for (int channel = 1; channel < channels; channel++)
            {
                slots.ReadObserved(address, channel).Store(sample + Observed + channel * Length);
            }
        }
    }
}
