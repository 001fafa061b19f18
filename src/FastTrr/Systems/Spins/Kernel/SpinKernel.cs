using System.Runtime.CompilerServices;
using FastTrr.Simd;
using static FastTrr.Simd.Jit;
using static FastTrr.Systems.Spins.Kernel.Bundle;

namespace FastTrr.Systems.Spins.Kernel;

/// <summary>Runs a bundle through its visits, and reads its words out as floats.</summary>
internal sealed unsafe class SpinKernel<V>(SiteTable table, VisitStream visits) : ISpinKernel
    where V : unmanaged, ISimd<V>
{
    private readonly VisitKernel<V> kernel = new(table, visits);

    [MethodImpl(HotLoop)]
    public void Run(
        ReadOnlySpan<Pack> packs, SpinDrive drive, double from, double until, CancellationToken cancellation)
    {
        visits.SetClock(from);
        bool moreMayFollow = true;
        while (moreMayFollow)
        {
            cancellation.ThrowIfCancellationRequested();
            moreMayFollow = visits.Take<V>(until);
            if (packs.Length > 1)
            {
                visits.Mark();
            }

            kernel.Visit(packs[0], drive.Waveform, drive.WeightTerms);
            foreach (ref readonly var pack in packs[1..])
            {
                visits.Rewind();
                kernel.Visit(pack, drive.Waveform, weightTerms: 0);
            }
        }
    }

    [MethodImpl(HotLoop)]
    public void Spread(uint* source, uint* target)
    {
        nint end = OffsetOf(table.Size);
        for (nint at = 0; at < end; at += V.Count)
        {
            V isUp = V.IntSubtract(default, V.Load(source + at) & V.OfInt(1));
            (isUp & V.OfInt(AllUp)).Store(target + at);
        }
    }

    [MethodImpl(HotLoop)]
    public void Total(SpinSum sum, in Pack pack, int row)
    {
        for (int lane = 0; lane < Lanes; lane += V.Count)
        {
            uint* words = pack.Words + lane;
            for (int setup = 0; setup < pack.Setups; setup++)
            {
                V.Of(sum.Constant).Store(pack.Sums[setup, row] + lane);
            }

            SitePair* pair = sum.Pairs;
            foreach (var run in sum.Runs)
            {
                V counts = default;
                for (SitePair* end = pair + run.Pairs; pair < end; pair++)
                {
                    counts = V.IntAdd(counts, V.Load(words + pair->First) ^ V.Load(words + pair->Second));
                }

                for (int setup = 0; setup < pack.Setups; setup++)
                {
                    float* total = pack.Sums[setup, row] + lane;
                    V.Fma(V.ToFloat(counts & V.OfInt(SetupMask)), V.Of(run.Weight), V.Load(total)).Store(total);
                    counts >>>= BitsPerSetup;
                }
            }
        }
    }

    [MethodImpl(HotLoop)]
    public void Unpack(int[] sites, in Pack pack, int setup, float* rows, int rowLength)
    {
        foreach (int site in sites)
        {
            for (int lane = 0; lane < Lanes; lane += V.Count)
            {
                V isUp = (V.Load(pack.Words + OffsetOf(site) + lane) >>> (BitsPerSetup * setup)) & V.OfInt(1);
                V.Fma(V.ToFloat(isUp), V.Of(2), V.Of(-1)).Store(rows + site * rowLength + lane);
            }
        }
    }
}
