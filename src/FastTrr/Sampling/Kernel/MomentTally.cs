using System.Runtime.CompilerServices;
using FastTrr.Estimation;
using FastTrr.Sampling.Tables;
using FastTrr.Simd;
using FastTrr.Statistics;
using static FastTrr.Simd.Jit;

namespace FastTrr.Sampling.Kernel;

/// <summary>
/// Sums S′^m·O over a block. Both factors change only at jumps, so each event adds its change to the
/// row of the next output time, and a running sum over the rows gives the moments. A finer grid costs little.
/// </summary>
/// <remarks>
/// Four consecutive powers form a quad. The quads of all setups and channels are dealt to planes that are one
/// vector wide, so a lane updates a row of a plane with one addition. A single quad left over gets a narrow plane.
/// </remarks>
internal sealed unsafe class MomentTally
{
    /// <summary>The floats that hold one quad of all lanes.</summary>
    private const int QuadLength = 4 * Lanes.Count;

    private readonly JumpTables tables;
    private readonly int setups, rows, quads, widePlanes, planeWidth;
    private readonly Pinned<float> changes;
    private readonly Pinned<float> planes;
    private readonly double[] totals;
    private int roundsToDrain;

    public MomentTally(JumpTables tables, int setups, int vectorLanes)
    {
        (this.tables, this.setups, planeWidth) = (tables, setups, vectorLanes);
        QuadsPerChannel = (tables.Plan.Powers + 3) / 4;
        quads = setups * tables.Plan.Channels * QuadsPerChannel;
        widePlanes = (quads + Math.Max(0, vectorLanes / 4 - 2)) / (vectorLanes / 4);
        int paddedQuads = Math.Max(quads, widePlanes * vectorLanes / 4);
        rows = (tables.Plan.Times.Length + 3) & ~3;
        changes = new Pinned<float>(paddedQuads * QuadLength);
        planes = new Pinned<float>(paddedQuads * rows * 4);
        totals = new double[planes.Length];
    }

    public int QuadsPerChannel { get; }

    /// <summary>Writes the changes of O·S′^m for one channel, a quad at a time, and returns where the next channel's go.</summary>
    [MethodImpl(Inline)]
    public static float* Note<V>(float* change, nint quads, V entropy, V before, V newEntropy, V after)
        where V : unmanaged, ISimd<V>
    {
        NoteQuad(change, entropy, ref before, newEntropy, ref after);
        for (nint quad = 1; quad < quads; quad++)
        {
            after *= newEntropy;
            before *= entropy;
            NoteQuad(change += QuadLength, entropy, ref before, newEntropy, ref after);
        }

        return change + QuadLength;
    }

    /// <summary>Where the first setup's first channel goes.</summary>
    public float* Changes => changes.Pointer;

    public void Clear()
    {
        planes.Span.Clear();
        Array.Clear(totals);
        roundsToDrain = 4 * rows;
    }

    /// <summary>Step 6: add each lane's changes to its row. Stores to random rows are the dearest part of a round, so lanes without a change are skipped.</summary>
    [MethodImpl(HotLoop)]
    public void Scatter<V>(Lanes* lanes)
        where V : unmanaged, ISimd<V>
    {
        nint planeLength = rows * V.Count;
        float* wide = planes.Pointer, narrow = wide + widePlanes * planeLength, first = changes.Pointer;
        bool hasNarrow = 4 * quads > widePlanes * V.Count;
        for (nuint word = 0; word < Lanes.Count / 64; word++)
        {
            ulong changed = lanes->Changed[word];
            for (lanes->Changed[word] = 0; changed != 0; changed &= changed - 1)
            {
                // After the transposition in NoteQuad, lane 4i + j has its quad at j·Lanes.Count + 4i.
                nuint lane = 64 * word + (nuint)ulong.TrailingZeroCount(changed), row = lanes->Row[lane];
                float* change = first + (lane & 3) * (Lanes.Count - 1) + lane;
                for (float* sum = wide + row * (nuint)V.Count; sum < narrow; sum += planeLength, change += V.Count / 4 * QuadLength)
                {
                    (V.LoadQuads(change, QuadLength) + V.Load(sum)).Store(sum);
                }

                if (hasNarrow)
                {
                    (V128.Load(change) + V128.Load(narrow + 4 * row)).Store(narrow + 4 * row);
                }
            }
        }

        // A float sum is moved to a double after some hundreds of terms, before its rounding can show.
        if (--roundsToDrain == 0)
        {
            Doubles.Drain(planes.Span, totals);
            roundsToDrain = 4 * rows;
        }
    }

    /// <summary>Writes the block's moments for the setups from <paramref name="firstSetup"/> on, in the study's units.</summary>
    [MethodImpl(HotLoop)]
    public void Finish(BlockAverages block, int firstSetup, ReadOnlySpan<double> initialSums, long samples)
    {
        Doubles.Drain(planes.Span, totals);
        int quad = 0;
        for (int setup = 0; setup < setups; setup++)
        {
            for (int channel = 0; channel < initialSums.Length; channel++, quad += QuadsPerChannel)
            {
                double scale = tables.ChannelUnits[channel] / samples;
                for (int power = 0; power < tables.Plan.Powers; power++, scale *= tables.EntropyUnit)
                {
                    int column = 4 * quad + power, width = column < widePlanes * planeWidth ? planeWidth : 4;
                    int at = column / width * width * rows + column % width;
                    double sum = power == 0 ? initialSums[channel] : 0;
                    foreach (ref double moment in block.Moment(channel, firstSetup + setup, power))
                    {
                        sum += totals[at];
                        moment = sum * scale;
                        at += width;
                    }
                }
            }
        }
    }

    [MethodImpl(Inline)]
    private static void NoteQuad<V>(float* change, V entropy, ref V before, V newEntropy, ref V after)
        where V : unmanaged, ISimd<V>
    {
        V a = after - before;
        V b = (after *= newEntropy) - (before *= entropy);
        V c = (after *= newEntropy) - (before *= entropy);
        V d = (after *= newEntropy) - (before *= entropy);
        Wide.Transpose(ref a, ref b, ref c, ref d);
        a.Store(change);
        b.Store(change + Lanes.Count);
        c.Store(change + 2 * Lanes.Count);
        d.Store(change + 3 * Lanes.Count);
    }
}
