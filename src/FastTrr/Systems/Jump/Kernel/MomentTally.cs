using System.Numerics;
using System.Runtime.CompilerServices;
using FastTrr.Estimation;
using FastTrr.Simd;
using FastTrr.Systems.Jump.Tables;
using static FastTrr.Simd.Jit;

namespace FastTrr.Systems.Jump.Kernel;

/// <summary>
/// Sums S′^m·O over a block. Both factors change only at jumps, so each event adds its change to the
/// row of the next output time, and a running sum over the rows gives the moments. A finer grid costs little.
/// </summary>
/// <remarks>
/// Four consecutive powers form a quad. Adding to random rows is the dearest part of a round, so a lane
/// without a change adds nothing, and a lane whose setups still share one path adds that path only once.
/// </remarks>
internal sealed unsafe class MomentTally
{
    private readonly JumpTables tables;
    private readonly int setups;
    private readonly Pinned<float> changes;
    private readonly RowSums together, apart;

    /// <summary>Each lane's place among the changes, and then room for two lists of lanes.</summary>
    private readonly Pinned<uint> lists = new(3 * Lanes.Count);
    private readonly Pinned<int> rounds = new();

    public MomentTally(JumpTables tables, int setups, int vectorLanes)
    {
        (this.tables, this.setups, QuadsPerChannel) = (tables, setups, (tables.Plan.Powers + 3) / 4);
        int quadsPerSetup = tables.Plan.Channels * QuadsPerChannel;
        together = new RowSums(tables.Plan.Times.Length, quadsPerSetup, vectorLanes);
        apart = new RowSums(tables.Plan.Times.Length, setups * quadsPerSetup, vectorLanes);
        changes = new Pinned<float>((setups * quadsPerSetup + vectorLanes / 4) * RowSums.QuadLength);
        for (uint lane = 0; lane < Lanes.Count; lane++)
        {
            // Where the transposition in NoteQuad leaves the lane's quad.
            lists.Pointer[lane] = lane % 4 * Lanes.Count + lane / 4 * 4;
        }
    }

    public int QuadsPerChannel { get; }

    /// <summary>Where the changes of the first setup's first channel go.</summary>
    public float* Changes => changes.Pointer;

    /// <summary>Writes the changes of O·S′^m for one channel, and returns where the next channel's go.</summary>
    [MethodImpl(Inline)]
    public static float* Note<V>(float* change, nint quads, V entropy, V before, V newEntropy, V after)
        where V : unmanaged, ISimd<V>
    {
        NoteQuad(change, entropy, ref before, newEntropy, ref after);
        for (nint quad = 1; quad < quads; quad++)
        {
            after *= newEntropy;
            before *= entropy;
            NoteQuad(change += RowSums.QuadLength, entropy, ref before, newEntropy, ref after);
        }

        return change + RowSums.QuadLength;
    }

    public void Clear()
    {
        together.Clear();
        apart.Clear();
        rounds.Value = 0;
    }

    /// <summary>Step 6: add each lane's changes to its row.</summary>
    [MethodImpl(HotLoop)]
    public void Scatter<V>(Lanes* lanes, int active)
        where V : unmanaged, ISimd<V>
    {
        uint* places = lists.Pointer, firstTogether = places + Lanes.Count, firstApart = firstTogether + Lanes.Count;
        uint* nextTogether = firstTogether, nextApart = firstApart;
        for (nint lane = 0; lane < active; lane += V.Count)
        {
            // A number other than zero, or else its negative, has the sign bit set.
            V bits = V.Load(lanes->Changed + lane), changed = (bits | V.IntSubtract(default, bits)) >> 31, parted = changed & V.Load(lanes->Parted + lane);
            V entry = V.Load(lanes->Row + lane) << RowSums.PlaceBits | V.Load(places + lane);
            V.Compress(changed ^ parted, entry, nextTogether);
            V.Compress(parted, entry, nextApart);
            nextTogether += BitOperations.PopCount(V.Bits(changed ^ parted));
            nextApart += BitOperations.PopCount(V.Bits(parted));
        }

        together.Add<V>(firstTogether, nextTogether, Changes);
        apart.Add<V>(firstApart, nextApart, Changes);

        // By then a float sum has some hundreds of terms.
        if (++rounds.Value == 4 * tables.Plan.Times.Length)
        {
            Drain();
        }
    }

    /// <summary>Writes the block's moments for the setups from <paramref name="firstSetup"/> on, in the study's units.</summary>
    [MethodImpl(HotLoop)]
    public void Finish(BlockAverages block, int firstSetup, ReadOnlySpan<double> initialSums, long samples)
    {
        Drain();
        for (int setup = 0; setup < setups; setup++)
        {
            for (int channel = 0; channel < initialSums.Length; channel++)
            {
                double scale = tables.ChannelUnits[channel] / samples;
                for (int power = 0; power < tables.Plan.Powers; power++, scale *= tables.EntropyUnit)
                {
                    var curve = block.Moment(channel, firstSetup + setup, power);
                    curve.Clear();
                    together.AddColumnTo(curve, 4 * QuadsPerChannel * channel + power);
                    apart.AddColumnTo(curve, 4 * QuadsPerChannel * (setup * initialSums.Length + channel) + power);
                    double sum = power == 0 ? initialSums[channel] : 0;
                    foreach (ref double moment in curve)
                    {
                        moment = (sum += moment) * scale;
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

    private void Drain()
    {
        together.Drain();
        apart.Drain();
        rounds.Value = 0;
    }
}
