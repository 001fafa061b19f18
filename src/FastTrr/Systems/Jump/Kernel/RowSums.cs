using System.Runtime.CompilerServices;
using FastTrr.Simd;
using FastTrr.Statistics;
using FastTrr.Systems.Jump.Tables;
using static FastTrr.Simd.Jit;

namespace FastTrr.Systems.Jump.Kernel;

/// <summary>
/// A table of sums with a row for each output time, to which single lanes add their quads. The quads are
/// dealt to planes that are one vector wide, so a lane updates a plane with one addition. A single quad that
/// is left over gets a narrow plane. Five quads on 512 bits lie as [row][16 floats], and then [row][4 floats].
/// </summary>
internal sealed unsafe class RowSums
{
    /// <summary>The floats that hold one quad of all lanes.</summary>
    public const int QuadLength = Quad.Floats * Lanes.Count;

    /// <summary>A lane's entry in a list is its row, and then this many bits for the place of its first quad.</summary>
    public const int PlaceBits = 9;

    private const int PlaceMask = (1 << PlaceBits) - 1;

    private readonly int rows;
    private readonly int width;
    private readonly int widePlanes;
    private readonly bool hasNarrowPlane;
    private readonly Pinned<float> planes;
    private readonly double[] totals;

    public RowSums(int times, int quads, int vectorLanes)
    {
        rows = Quad.RoundUp(times);
        width = vectorLanes;
        var (fullPlanes, quadsLeftOver) = Math.DivRem(quads, width / Quad.Floats);
        widePlanes = quadsLeftOver > 1 ? fullPlanes + 1 : fullPlanes;
        hasNarrowPlane = quadsLeftOver == 1;
        int columns = widePlanes * width + (hasNarrowPlane ? Quad.Floats : 0);
        planes = new Pinned<float>(rows * columns);
        totals = new double[planes.Length];
    }

    public void Clear()
    {
        planes.Span.Clear();
        Array.Clear(totals);
    }

    /// <summary>Moves the float sums into doubles, which must happen before their rounding can show.</summary>
    public void Drain() => Doubles.Drain(planes.Span, totals);

    /// <summary>Adds a column's drained sums to a curve.</summary>
    [MethodImpl(HotLoop)]
    public void AddColumnTo(Span<double> curve, int column)
    {
        int planeWidth = column < widePlanes * width ? width : Quad.Floats;
        int withinPlane = column % planeWidth;
        int planeStart = (column - withinPlane) * rows;
        int at = planeStart + withinPlane;
        foreach (ref double sum in curve)
        {
            sum += totals[at];
            at += planeWidth;
        }
    }

    /// <summary>Adds the quads of a list of lanes to their rows.</summary>
    [MethodImpl(HotLoop)]
    public void Add<V>(uint* list, uint* endOfList, float* quads)
        where V : unmanaged, ISimd<V>
    {
        float* plane = planes.Pointer;
        int unpairedPlanes = hasNarrowPlane ? widePlanes - 1 : widePlanes;
        for (int i = 0; i < unpairedPlanes; i++)
        {
            for (uint* entry = list; entry < endOfList; entry++)
            {
                AddLane<V>(plane, *entry, quads);
            }

            plane += rows * V.Count;
            quads += V.Count / Quad.Floats * QuadLength;
        }

        if (hasNarrowPlane && widePlanes == 0)
        {
            for (uint* entry = list; entry < endOfList; entry++)
            {
                AddLane<V128>(plane, *entry, quads);
            }
        }
        else if (hasNarrowPlane)
        {
            // Paired in one loop with the last wide plane, the narrow one is nearly free.
            float* narrowPlane = plane + rows * V.Count;
            for (uint* entry = list; entry < endOfList; entry++)
            {
                nuint rowAndPlace = *entry;
                AddLane<V>(plane, rowAndPlace, quads);
                AddLane<V128>(narrowPlane, rowAndPlace, quads + V.Count / Quad.Floats * QuadLength);
            }
        }
    }

    [MethodImpl(Inline)]
    private static void AddLane<V>(float* plane, nuint rowAndPlace, float* quads)
        where V : unmanaged, ISimd<V>
    {
        nuint row = rowAndPlace >> PlaceBits;
        float* sums = plane + row * (nuint)V.Count;
        V changes = V.LoadQuads(quads + (rowAndPlace & PlaceMask), QuadLength);
        (changes + V.Load(sums)).Store(sums);
    }
}
