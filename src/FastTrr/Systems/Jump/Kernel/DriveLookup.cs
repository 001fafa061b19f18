using System.Numerics;
using System.Runtime.CompilerServices;
using FastTrr.Simd;
using FastTrr.Systems.Jump.Tables;
using static FastTrr.Simd.Jit;

namespace FastTrr.Systems.Jump.Kernel;

/// <summary>Finds h at each lane's event, from the cubic of the event's cell in a <see cref="DriveTable"/>.</summary>
internal static unsafe class DriveLookup
{
    [MethodImpl(HotLoop)]
    public static void Evaluate<V>(DriveTable table, Lanes* lanes, int active)
        where V : unmanaged, ISimd<V>
    {
        int cellBits = table.CellBits;
        float* cubics = table.Cubics.Pointer;

        // x runs from −1 to 1 across a cell, and is taken at the middle of a tick.
        float xPerTick = 2f / (1 << cellBits);
        for (nint lane = 0; lane < active; lane += V.Count)
        {
            V cell = V.Load(lanes->Tick + lane) >> cellBits;
            (cell << Quad.IndexToOffset).Store(lanes->Scratch.CubicOffset + lane);
        }

        V withinCell = V.OfInt((1 << cellBits) - 1);
        V slope = V.Of(xPerTick);
        V xOfFirstTick = V.Of(xPerTick / 2 - 1);
        V sum = default;
        for (nint lane = 0; lane < active; lane += V.Count)
        {
            V tickInCell = V.ToFloat(V.Load(lanes->Tick + lane) & withinCell);
            V x = V.Fma(tickInCell, slope, xOfFirstTick);
            Wide.Gather(cubics, lanes->Scratch.CubicOffset + lane, out V c0, out V c1, out V c2, out V c3);
            V h = V.Fma(V.Fma(V.Fma(c3, x, c2), x, c1), x, c0);
            h.Store(lanes->Drive + lane);
            sum += h;
        }

        // A cell without a cubic gives NaN, which survives the sum.
        if (LanesWithNaN(sum) != 0)
        {
            FillInFromWaveform<V>(table, lanes, active);
        }
    }

    [MethodImpl(HotLoop)]
    private static void FillInFromWaveform<V>(DriveTable table, Lanes* lanes, int active)
        where V : unmanaged, ISimd<V>
    {
        for (int first = 0; first < active; first += V.Count)
        {
            uint missing = LanesWithNaN(V.Load(lanes->Drive + first));
            while (missing != 0)
            {
                int lane = first + BitOperations.TrailingZeroCount(missing);
                lanes->Drive[lane] = table.At(lanes->Tick[lane], lanes->Fraction[lane]);
                missing = WithoutLowestBit(missing);
            }
        }
    }

    /// <summary>A bit for each lane that holds NaN, which fails every comparison.</summary>
    [MethodImpl(Inline)]
    private static uint LanesWithNaN<V>(V h)
        where V : unmanaged, ISimd<V>
    {
        uint numbers = V.Bits(h < V.Of(float.PositiveInfinity));
        uint allLanes = (1u << V.Count) - 1;
        return numbers ^ allLanes;
    }

    [MethodImpl(Inline)]
    private static uint WithoutLowestBit(uint bits) => bits & (bits - 1);
}
