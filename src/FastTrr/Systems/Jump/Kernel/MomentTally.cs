using System.Numerics;
using System.Runtime.CompilerServices;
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
/// without a change adds nothing.
/// </remarks>
internal sealed unsafe class MomentTally
{
    /// <summary>After this many rounds per output time, a float sum has some hundreds of terms.</summary>
    private const int RoundsPerRowAndDrain = 4;

    private readonly JumpTables tables;

    /// <summary>This round's changes of S′^m·O, by path, channel and quad.</summary>
    private readonly Pinned<float> changes;

    private readonly RowSums sums;

    /// <summary>Each lane's place among the changes, and then a list of the lanes that have any.</summary>
    private readonly Pinned<uint> placesAndList = new(2 * Lanes.Count);
    private readonly Pinned<int> roundsSinceDrain = new();

    public MomentTally(JumpTables tables, int paths, int vectorLanes)
    {
        this.tables = tables;
        QuadsPerChannel = Quad.RoundUp(tables.Plan.Powers) / Quad.Floats;
        int quads = paths * tables.Plan.Channels * QuadsPerChannel;
        sums = new RowSums(tables.Plan.Times.Length, quads, vectorLanes);

        // A plane that is only partly used still reads a whole vector of quads.
        int spareQuads = vectorLanes / Quad.Floats;
        changes = new Pinned<float>((quads + spareQuads) * RowSums.QuadLength);
        for (int lane = 0; lane < Lanes.Count; lane++)
        {
            placesAndList.Pointer[lane] = PlaceOf(lane);
        }
    }

    public int QuadsPerChannel { get; }

    /// <summary>Where the changes of the first path's first channel go.</summary>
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
        sums.Clear();
        roundsSinceDrain.Value = 0;
    }

    /// <summary>Step 6: add each lane's changes to its row.</summary>
    [MethodImpl(HotLoop)]
    public void Scatter<V>(Lanes* lanes, int active)
        where V : unmanaged, ISimd<V>
    {
        uint* places = placesAndList.Pointer;
        uint* list = places + Lanes.Count;
        uint* endOfList = list;
        for (nint lane = 0; lane < active; lane += V.Count)
        {
            // An integer other than zero is negative, or else its opposite is.
            V bits = V.Load(lanes->ChangedBits + lane);
            V changed = (bits | V.IntSubtract(default, bits)) >> Mask.FromSignBit;
            V rowAndPlace = (V.Load(lanes->Row + lane) << RowSums.PlaceBits) | V.Load(places + lane);
            V.Compress(changed, rowAndPlace, endOfList);
            endOfList += BitOperations.PopCount(V.Bits(changed));
        }

        sums.Add<V>(list, endOfList, Changes);

        ref int rounds = ref roundsSinceDrain.Value;
        rounds++;
        if (rounds == RoundsPerRowAndDrain * tables.Plan.Times.Length)
        {
            Drain();
        }
    }

    /// <summary>Moves the float sums into doubles.</summary>
    public void Drain()
    {
        sums.Drain();
        roundsSinceDrain.Value = 0;
    }

    /// <summary>Adds the drained changes of one moment to a curve.</summary>
    public void AddChangesTo(Span<double> curve, int path, int channel, int power)
    {
        int columnsPerChannel = Quad.Floats * QuadsPerChannel;
        sums.AddColumnTo(curve, columnsPerChannel * (path * tables.Plan.Channels + channel) + power);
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
}
