using System.Runtime.CompilerServices;
using FastTrr.Simd;
using FastTrr.Statistics;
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
    public const int QuadLength = 4 * Lanes.Count;

    /// <summary>An entry of a list of lanes is a row, followed by this many bits for the place of the lane's first quad.</summary>
    public const int PlaceBits = 9;

    private readonly int rows, width, widePlanes;
    private readonly bool hasNarrowPlane;
    private readonly Pinned<float> planes;
    private readonly double[] totals;

    public RowSums(int times, int quads, int vectorLanes)
    {
        (rows, width) = ((times + 3) & ~3, vectorLanes);
        var (fullPlanes, leftOver) = Math.DivRem(quads, width / 4);
        (widePlanes, hasNarrowPlane) = (leftOver > 1 ? fullPlanes + 1 : fullPlanes, leftOver == 1);
        planes = new Pinned<float>(rows * (widePlanes * width + (hasNarrowPlane ? 4 : 0)));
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
        int planeWidth = column < widePlanes * width ? width : 4, withinPlane = column % planeWidth;
        int at = (column - withinPlane) * rows + withinPlane;
        foreach (ref double sum in curve)
        {
            sum += totals[at];
            at += planeWidth;
        }
    }

    /// <summary>Adds the quads of a list of lanes to their rows.</summary>
    [MethodImpl(HotLoop)]
    public void Add<V>(uint* first, uint* end, float* quads)
        where V : unmanaged, ISimd<V>
    {
        float* plane = planes.Pointer;
        int alone = hasNarrowPlane ? widePlanes - 1 : widePlanes;
        for (int i = 0; i < alone; i++, plane += rows * V.Count, quads += V.Count / 4 * QuadLength)
        {
            for (uint* entry = first; entry < end; entry++)
            {
                AddOne<V>(plane, *entry, quads);
            }
        }

        if (hasNarrowPlane && widePlanes == 0)
        {
            for (uint* entry = first; entry < end; entry++)
            {
                AddOne<V128>(plane, *entry, quads);
            }
        }
        else if (hasNarrowPlane)
        {
            // In one loop with the last wide plane, the narrow one is nearly free.
            float* narrow = plane + rows * V.Count;
            for (uint* entry = first; entry < end; entry++)
            {
                nuint lane = *entry;
                AddOne<V>(plane, lane, quads);
                AddOne<V128>(narrow, lane, quads + V.Count / 4 * QuadLength);
            }
        }
    }

    [MethodImpl(Inline)]
    private static void AddOne<V>(float* plane, nuint entry, float* quads)
        where V : unmanaged, ISimd<V>
    {
        float* sum = plane + (entry >> PlaceBits) * (nuint)V.Count;
        (V.LoadQuads(quads + (entry & (1 << PlaceBits) - 1), QuadLength) + V.Load(sum)).Store(sum);
    }
}
