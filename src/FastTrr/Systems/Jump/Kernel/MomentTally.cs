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
    /// <summary>After this many rounds per output time, a float sum has some hundreds of terms.</summary>
    private const int RoundsPerRowAndDrain = 4;

    private readonly JumpTables tables;
    private readonly int setups;

    /// <summary>This round's changes of S′^m·O, by setup, channel and quad.</summary>
    private readonly Pinned<float> changes;

    /// <summary>The changes on paths that all setups share.</summary>
    private readonly RowSums together;

    /// <summary>Each setup's own changes, once the setups have parted.</summary>
    private readonly RowSums apart;

    /// <summary>Each lane's place among the changes, and then a list of lanes for each of the two sums.</summary>
    private readonly Pinned<uint> placesAndLists = new(3 * Lanes.Count);
    private readonly Pinned<int> roundsSinceDrain = new();

    public MomentTally(JumpTables tables, int setups, int vectorLanes)
    {
        this.tables = tables;
        this.setups = setups;
        QuadsPerChannel = Quad.RoundUp(tables.Plan.Powers) / Quad.Floats;
        int quadsPerSetup = tables.Plan.Channels * QuadsPerChannel;
        together = new RowSums(tables.Plan.Times.Length, quadsPerSetup, vectorLanes);
        apart = new RowSums(tables.Plan.Times.Length, setups * quadsPerSetup, vectorLanes);

        // A plane that is only partly used still reads a whole vector of quads.
        int spareQuads = vectorLanes / Quad.Floats;
        changes = new Pinned<float>((setups * quadsPerSetup + spareQuads) * RowSums.QuadLength);
        for (int lane = 0; lane < Lanes.Count; lane++)
        {
            placesAndLists.Pointer[lane] = PlaceOf(lane);
        }
    }

    public int QuadsPerChannel { get; }

    /// <summary>Where the changes of the first setup's first channel go.</summary>
    public float* Changes => changes.Pointer;

    /// <summary>Writes the changes of S′^m·O for one channel, and returns where the next channel's go.</summary>
    /// <remarks><paramref name="before"/> and <paramref name="after"/> start as O, and gain powers of S′.</remarks>
    [MethodImpl(Inline)]
    public static float* Note<V>(float* change, nint quads, V entropy, V before, V newEntropy, V after)
        where V : unmanaged, ISimd<V>
    {
        NoteQuad(change, entropy, ref before, newEntropy, ref after);
        for (nint quad = 1; quad < quads; quad++)
        {
            after *= newEntropy;
            before *= entropy;
            change += RowSums.QuadLength;
            NoteQuad(change, entropy, ref before, newEntropy, ref after);
        }

        return change + RowSums.QuadLength;
    }

    public void Clear()
    {
        together.Clear();
        apart.Clear();
        roundsSinceDrain.Value = 0;
    }

    /// <summary>Step 6: add each lane's changes to its row.</summary>
    [MethodImpl(HotLoop)]
    public void Scatter<V>(Lanes* lanes, int active)
        where V : unmanaged, ISimd<V>
    {
        uint* places = placesAndLists.Pointer;
        uint* listTogether = places + Lanes.Count;
        uint* listApart = listTogether + Lanes.Count;
        uint* endTogether = listTogether;
        uint* endApart = listApart;
        for (nint lane = 0; lane < active; lane += V.Count)
        {
            // An integer other than zero is negative, or else its opposite is.
            V bits = V.Load(lanes->ChangedBits + lane);
            V changed = (bits | V.IntSubtract(default, bits)) >> Mask.FromSignBit;
            V changedApart = changed & V.Load(lanes->Parted + lane);
            V rowAndPlace = (V.Load(lanes->Row + lane) << RowSums.PlaceBits) | V.Load(places + lane);
            V changedTogether = changed ^ changedApart;

            V.Compress(changedTogether, rowAndPlace, endTogether);
            V.Compress(changedApart, rowAndPlace, endApart);
            endTogether += BitOperations.PopCount(V.Bits(changedTogether));
            endApart += BitOperations.PopCount(V.Bits(changedApart));
        }

        together.Add<V>(listTogether, endTogether, Changes);
        apart.Add<V>(listApart, endApart, Changes);

        ref int rounds = ref roundsSinceDrain.Value;
        rounds++;
        if (rounds == RoundsPerRowAndDrain * tables.Plan.Times.Length)
        {
            Drain();
        }
    }

    /// <summary>Writes the moments of the setups from <paramref name="firstSetup"/> on, in the study's units.</summary>
    [MethodImpl(HotLoop)]
    public void Finish(BlockAverages block, int firstSetup, ReadOnlySpan<double> initialSums, long samples)
    {
        Drain();
        int channels = initialSums.Length;
        int columnsPerChannel = Quad.Floats * QuadsPerChannel;
        for (int setup = 0; setup < setups; setup++)
        {
            for (int channel = 0; channel < channels; channel++)
            {
                double scale = tables.ChannelUnits[channel] / samples;
                for (int power = 0; power < tables.Plan.Powers; power++)
                {
                    var curve = block.Moment(channel, firstSetup + setup, power);
                    curve.Clear();
                    together.AddColumnTo(curve, columnsPerChannel * channel + power);
                    apart.AddColumnTo(curve, columnsPerChannel * (setup * channels + channel) + power);

                    // S′ starts at zero, so only the power 0 has a value before the first jump.
                    double initialSum = power == 0 ? initialSums[channel] : 0;
                    TakeRunningSum(curve, initialSum, scale);
                    scale *= tables.EntropyUnit;
                }
            }
        }
    }

    [MethodImpl(Inline)]
    private static void TakeRunningSum(Span<double> curve, double sum, double scale)
    {
        foreach (ref double value in curve)
        {
            sum += value;
            value = sum * scale;
        }
    }

    /// <summary>Writes the changes of four consecutive powers, transposed so that a lane's four are adjacent.</summary>
    [MethodImpl(Inline)]
    private static void NoteQuad<V>(float* change, V entropy, ref V before, V newEntropy, ref V after)
        where V : unmanaged, ISimd<V>
    {
        V first = after - before;
        V second = ChangeOfNextPower(entropy, ref before, newEntropy, ref after);
        V third = ChangeOfNextPower(entropy, ref before, newEntropy, ref after);
        V fourth = ChangeOfNextPower(entropy, ref before, newEntropy, ref after);

        Wide.Transpose(ref first, ref second, ref third, ref fourth);
        first.Store(change);
        second.Store(change + Lanes.Count);
        third.Store(change + 2 * Lanes.Count);
        fourth.Store(change + 3 * Lanes.Count);
    }

    [MethodImpl(Inline)]
    private static V ChangeOfNextPower<V>(V entropy, ref V before, V newEntropy, ref V after)
        where V : unmanaged, ISimd<V>
    {
        after *= newEntropy;
        before *= entropy;
        return after - before;
    }

    /// <summary>Where <see cref="NoteQuad"/> leaves a lane's quad: four neighbours go to its four stores.</summary>
    private static uint PlaceOf(int lane)
    {
        int store = lane % Quad.Floats;
        int firstNeighbour = lane - store;
        return (uint)(store * Lanes.Count + firstNeighbour);
    }

    private void Drain()
    {
        together.Drain();
        apart.Drain();
        roundsSinceDrain.Value = 0;
    }
}
