using System.Numerics;
using System.Runtime.CompilerServices;
using FastTrr.Simd;
using FastTrr.Systems.Jump.Tables;
using static FastTrr.Simd.Jit;

namespace FastTrr.Systems.Jump.Kernel;

/// <summary>Finds h at each lane's event.</summary>
internal static unsafe class DriveLookup
{
    [MethodImpl(HotLoop)]
    public static void Evaluate<V>(DriveTable table, Lanes* lanes, int active)
        where V : unmanaged, ISimd<V>
    {
        int shift = table.Shift;
        float* cubics = table.Cubics.Pointer;
        float perTick = 2f / (1 << shift);
        for (nint lane = 0; lane < active; lane += V.Count)
        {
            (V.Load(lanes->Tick + lane) >> shift << 2).Store(lanes->Scratch + lane);
        }

        V withinCell = V.OfInt((1 << shift) - 1), scale = V.Of(perTick), firstTick = V.Of(perTick / 2 - 1), sum = default;
        for (nint lane = 0; lane < active; lane += V.Count)
        {
            V x = V.Fma(V.ToFloat(V.Load(lanes->Tick + lane) & withinCell), scale, firstTick);
            Wide.Gather(cubics, lanes->Scratch + lane, out V c0, out V c1, out V c2, out V c3);
            V h = V.Fma(V.Fma(V.Fma(c3, x, c2), x, c1), x, c0);
            h.Store(lanes->Drive + lane);
            sum += h;
        }

        if (Missing(sum) != 0)
        {
            FillIn<V>(table, lanes, active);
        }
    }

    [MethodImpl(HotLoop)]
    private static void FillIn<V>(DriveTable table, Lanes* lanes, int active)
        where V : unmanaged, ISimd<V>
    {
        for (int first = 0; first < active; first += V.Count)
        {
            for (uint missing = Missing(V.Load(lanes->Drive + first)); missing != 0; missing &= missing - 1)
            {
                int lane = first + BitOperations.TrailingZeroCount(missing);
                lanes->Drive[lane] = table.At(lanes->Tick[lane], lanes->Fraction[lane]);
            }
        }
    }

    /// <summary>The lanes that hold NaN, which fails every comparison.</summary>
    [MethodImpl(Inline)]
    private static uint Missing<V>(V h)
        where V : unmanaged, ISimd<V> => V.Bits(h < V.Of(float.PositiveInfinity)) ^ ((1u << V.Count) - 1);
}
