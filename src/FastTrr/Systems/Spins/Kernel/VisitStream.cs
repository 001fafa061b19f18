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
    /// <summary>A bundle's worth for the sites and times, and one for the lanes' own chances.</summary>
    public const int Streams = 2 * Bundle.Lanes;

    private const int Stretches = Bundle.Lanes;
    private const int VisitsPerStretch = 8;

    /// <summary>The visits that are drawn at a time.</summary>
    private const int Batch = Stretches * VisitsPerStretch;

    private readonly Pinned<uint> generators = new(RandomStreams.WordsOfState * Streams);
    private readonly Pinned<uint> marked = new(RandomStreams.WordsOfState * Streams);
    private readonly Pinned<uint> picks = new(Batch);

    /// <summary>Each visit's time within its stretch: for the first of every stretch, then the second.</summary>
    private readonly Pinned<float> delays = new(Batch);

    /// <summary>The time at which each stretch starts, since the batch's start, and at last that of its end.</summary>
    private readonly Pinned<double> starts = new(Stretches + 1);

    private readonly double meanGap = 1.0 / size;
    private readonly Pinned<Position> position = new();

    public ulong Size => (ulong)size;

    /// <summary>The first of the visits that were last taken.</summary>
    public int First => position.Value.First;

    /// <summary>The one after their last.</summary>
    public int End => position.Value.End;

    /// <summary>For each visit, the 32 random bits that choose its site.</summary>
    public uint* Picks => picks.Pointer;

    /// <summary>The generators from which each visit takes 32 random bits in each lane.</summary>
    public uint* ChanceGenerators => generators.Pointer + Bundle.Lanes;

    [MethodImpl(Inline)]
    public static nint SiteOf(uint pick, ulong sites) => (nint)((pick * sites) >> 32);

    public nint SiteOf(int visit) => SiteOf(Picks[visit], Size);

    /// <summary>In the study's units.</summary>
    [MethodImpl(Inline)]
    public double TimeOf(int visit)
    {
        var (stretch, place) = Math.DivRem(visit, VisitsPerStretch);
        return (position.Value.Origin + Arrival(stretch, place)) * meanGap;
    }

    public void Begin(RandomStreams streams, RandomStreams.Purpose purpose)
    {
        streams.Fill(generators.Span, purpose);
        position.Value = new Position { End = Batch };
    }

    /// <summary>Notes the chances that come next.</summary>
    public void Mark() => generators.Span.CopyTo(marked.Span);

    /// <summary>Goes back to them, to make the same visits in further setups.</summary>
    public void Rewind() => marked.Span.CopyTo(generators.Span);

    /// <summary>Lets the visits that are still to come follow on a time.</summary>
    [MethodImpl(Inline)]
    public void SetClock(double time) => position.Value.Origin = time * size - position.Value.Reached;

    /// <summary>Takes the visits before a time, as far as one batch goes. Returns whether more may follow.</summary>
    [MethodImpl(Inline)]
    public bool Take<V>(double until)
        where V : unmanaged, ISimd<V>
    {
        ref Position at = ref position.Value;
        if (at.End == Batch)
        {
            at.Origin += at.Reached;
            Draw<V>();
            at.End = 0;
        }

        at.First = at.End;
        double limit = until * size - at.Origin;
        double endOfBatch = starts.Pointer[Stretches];
        if (limit > endOfBatch)
        {
            at.Reached = endOfBatch;
            at.End = Batch;
            return true;
        }

        at.Reached = limit;
        at.End = FirstNotBefore(limit);
        return false;
    }

    [MethodImpl(Inline)]
    private double Arrival(int stretch, int place) =>
        starts.Pointer[stretch] + delays.Pointer[place * Stretches + stretch];

    /// <summary>The batch's last visit is not before the limit.</summary>
    [MethodImpl(Inline)]
    private int FirstNotBefore(double limit)
    {
        // Counting has no branch that the processor could mispredict.
        int stretch = 0;
        for (int later = 1; later < Stretches; later++)
        {
            stretch += starts.Pointer[later] < limit ? 1 : 0;
        }

        int first = stretch * VisitsPerStretch;
        int earlier = 0;
        for (int place = 0; place < VisitsPerStretch; place++)
        {
            earlier += Arrival(stretch, place) < limit ? 1 : 0;
        }

        return Math.Max(First, first + earlier);
    }

    [MethodImpl(HotLoop)]
    private void Draw<V>()
        where V : unmanaged, ISimd<V>
    {
        uint* sites = Picks;
        float* gaps = delays.Pointer;
        for (nint stretch = 0; stretch < Stretches; stretch += V.Count)
        {
            var random = new Xoshiro<V>(generators.Pointer + stretch, Streams);
            for (nint at = stretch; at < Batch; at += Stretches)
            {
                random.NextBits().Store(sites + at);
                random.NextUniform().Store(gaps + at);
            }

            random.Store(generators.Pointer + stretch, Streams);
        }

        // The uniform numbers become gaps, and are added up in place.
        for (nint stretch = 0; stretch < Stretches; stretch += V.Count)
        {
            V delay = default;
            for (nint at = stretch; at < Batch; at += Stretches)
            {
                delay -= Wide.Log(V.Load(gaps + at));
                delay.Store(gaps + at);
            }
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

    private struct Position
    {
        public int First;
        public int End;

        /// <summary>The study's time at the batch's start.</summary>
        public double Origin;

        /// <summary>How far the batch has been used.</summary>
        public double Reached;
    }
}
