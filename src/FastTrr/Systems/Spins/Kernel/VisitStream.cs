using System.Runtime.CompilerServices;
using FastTrr.Simd;
using static FastTrr.Simd.Jit;

namespace FastTrr.Systems.Spins.Kernel;

/// <summary>
/// The visits to a magnet's sites, with the random bits of each lane. Visits come at exponential gaps, so their
/// number in any time is Poisson. That has no memory, so one stream serves every bundle and interval in turn.
/// </summary>
/// <remarks>
/// Times are counted in mean gaps. The gaps of a batch are drawn as sixteen stretches side by side, which are then
/// laid end to end, so that most of the adding is done in vectors.
/// </remarks>
internal sealed unsafe class VisitStream(int size)
{
    private const int Stretches = Bundle.Lanes;
    private const int VisitsPerStretch = 4;

    /// <summary>The visits that are drawn at a time. Their random bits leave most of the cache to the spins.</summary>
    private const int Batch = Stretches * VisitsPerStretch;

    private const int WordsOfState = 4;

    private readonly Pinned<uint> generators = new(WordsOfState * Bundle.Lanes);
    private readonly Pinned<uint> chances = new(Batch * Bundle.Lanes);
    private readonly Pinned<uint> picks = new(Batch);

    /// <summary>Each visit's time within its stretch: for the first of every stretch, then the second.</summary>
    private readonly Pinned<float> delays = new(Batch);

    /// <summary>The time at which each stretch starts, since the batch's start, and at last that of its end.</summary>
    private readonly Pinned<double> starts = new(Stretches + 1);

    private readonly double meanGap = 1.0 / size;

    /// <summary>The study's time at the batch's start.</summary>
    private double origin;

    /// <summary>How far the batch has been used.</summary>
    private double reached;

    public ulong Size => (ulong)size;

    /// <summary>The first of the visits that were last taken.</summary>
    public int First { get; private set; }

    /// <summary>The one after their last.</summary>
    public int End { get; private set; }

    /// <summary>For each visit, the 32 random bits that choose its site.</summary>
    public uint* Picks => picks.Pointer;

    /// <summary>For each visit, 32 random bits in each lane.</summary>
    public uint* Chances => chances.Pointer;

    [MethodImpl(Inline)]
    public static nint SiteOf(uint pick, ulong sites) => (nint)((pick * sites) >> 32);

    public nint SiteOf(int visit) => SiteOf(Picks[visit], Size);

    /// <summary>In the study's units.</summary>
    public double TimeOf(int visit) => (origin + Arrival(visit)) * meanGap;

    public void Begin(RandomStreams streams, RandomStreams.Purpose purpose)
    {
        streams.Fill(generators.Span, purpose);
        End = Batch;
        reached = 0;
    }

    /// <summary>Lets the visits that are still to come follow on a time.</summary>
    public void SetClock(double time) => origin = time * size - reached;

    /// <summary>Takes the visits before a time, as far as one batch goes. Returns whether more may follow.</summary>
    [MethodImpl(Inline)]
    public bool Take<V>(double until)
        where V : unmanaged, ISimd<V>
    {
        if (End == Batch)
        {
            origin += reached;
            Draw<V>();
            End = 0;
        }

        First = End;
        double limit = until * size - origin;
        double endOfBatch = starts.Pointer[Stretches];
        if (limit > endOfBatch)
        {
            reached = endOfBatch;
            End = Batch;
            return true;
        }

        reached = limit;
        End = FirstNotBefore(limit);
        return false;
    }

    [MethodImpl(Inline)]
    private double Arrival(int visit)
    {
        var (stretch, place) = Math.DivRem((uint)visit, VisitsPerStretch);
        return starts.Pointer[stretch] + delays.Pointer[place * Stretches + stretch];
    }

    /// <summary>The batch's last visit is not before the limit.</summary>
    [MethodImpl(Inline)]
    private int FirstNotBefore(double limit)
    {
        int visit = First;
        while (visit + VisitsPerStretch < Batch && Arrival(visit + VisitsPerStretch) < limit)
        {
            visit += VisitsPerStretch;
        }

        while (Arrival(visit) < limit)
        {
            visit++;
        }

        return visit;
    }

    [MethodImpl(HotLoop)]
    private void Draw<V>()
        where V : unmanaged, ISimd<V>
    {
        for (int lane = 0; lane < Bundle.Lanes; lane += V.Count)
        {
            var random = new Xoshiro<V>(generators.Pointer + lane, Bundle.Lanes);
            uint* bits = Chances + lane;
            V delay = default;
            for (int place = 0; place < VisitsPerStretch; place++)
            {
                random.NextBits().Store(Picks + place * Stretches + lane);
                delay -= Wide.Log(random.NextUniform());
                delay.Store(delays.Pointer + place * Stretches + lane);
                for (uint* end = bits + Stretches * Bundle.Lanes; bits < end; bits += 2 * Bundle.Lanes)
                {
                    random.NextBits().Store(bits);
                    random.NextBits().Store(bits + Bundle.Lanes);
                }
            }

            random.Store(generators.Pointer + lane, Bundle.Lanes);
        }

        float* lengths = delays.Pointer + Batch - Stretches;
        double* ends = starts.Pointer + 1;
        double time = 0;
        for (int stretch = 0; stretch < Stretches; stretch++)
        {
            time += lengths[stretch];
            ends[stretch] = time;
        }
    }
}
