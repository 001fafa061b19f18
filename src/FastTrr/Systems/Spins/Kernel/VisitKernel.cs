using System.Runtime.CompilerServices;
using FastTrr.Protocols;
using FastTrr.Simd;
using static FastTrr.Simd.Jit;
using static FastTrr.Systems.Spins.Kernel.Bundle;

namespace FastTrr.Systems.Spins.Kernel;

/// <summary>
/// Glauber's dynamics. A visit sets its spin up if log(u / (1 − u)) &lt; 2βb, where b is the local field under the
/// drive, and one u serves all setups.
/// </summary>
internal sealed unsafe class VisitKernel<V>(SiteTable table, VisitStream visits)
    where V : unmanaged, ISimd<V>
{
    private const int SignBit = 31;

    private readonly LogWeight<V> logWeight = new();

    /// <summary>Makes the visits that were last taken from the stream.</summary>
    /// <param name="pack">The spins.</param>
    /// <param name="waveform">As in <see cref="SpinDrive"/>.</param>
    /// <param name="weightTerms">The terms of the log weight to add up for the pack's first setup.</param>
    [MethodImpl(HotLoop)]
    public void Visit(in Pack pack, Waveform? waveform, int weightTerms)
    {
        table.Counting.Prefetch(visits, pack.Words);
        bool isDriven = waveform is not null;
        var allowed = isDriven ? SiteKind.Counted : SiteKind.CountedAndPushed;
        int visit = visits.First;
        while (visit < visits.End)
        {
            nint index = visits.SiteOf(visit);
            Site* site = table.Sites + index;
            if (site->Kind <= allowed)
            {
                visit = CountedVisits<V>.Make(pack.Words, table.Counting, visits, visit, allowed);
                continue;
            }

            float h = isDriven && site->IsPushed ? DriveAt(waveform!, visit) : 0;
            if (site->IsCountable)
            {
                Compare<CountedField<V>>(pack, index, h, weightTerms);
            }
            else
            {
                Compare<SummedField<V>>(pack, index, h, weightTerms);
            }

            visit++;
        }

        logWeight.MoveTo(pack.Sums, weightTerms);
    }

    /// <summary>log(u / (1 − u)). Either tail keeps all its bits.</summary>
    [MethodImpl(Inline)]
    private static V LogOdds(V bits)
    {
        const float Spacing = 1f / (1L << 32);
        V tail = V.Fma(V.ToFloat(bits & V.OfInt(int.MaxValue)), V.Of(Spacing), V.Of(Spacing / 2));
        return Wide.Log(tail / (V.Of(1) - tail)) ^ (bits & V.OfInt(1 << SignBit));
    }

    [MethodImpl(Inline)]
    private float DriveAt(Waveform waveform, int visit) =>
        (float)(waveform.IsConstant ? waveform.Max : waveform.At(visits.TimeOf(visit)));

    /// <summary>Any visit, setup by setup. It also adds the flips to S′.</summary>
    [MethodImpl(HotLoop)]
    private void Compare<TField>(in Pack pack, nint index, float h, int weightTerms)
        where TField : struct, ILocalField<V, TField>
    {
        Site* site = table.Sites + index;
        uint* generators = visits.ChanceGenerators;
        float* epsilons = pack.Epsilons;
        nint setups = pack.Setups;
        SumPointer sums = pack.Sums;
        V kickPerField = V.Of(-h * table.EnergyPush);
        V ownKick = V.Of(h * site->Push);
        for (nint lane = 0; lane < Lanes; lane += V.Count)
        {
            var random = new Xoshiro<V>(generators + lane, VisitStream.Streams);
            V noise = LogOdds(random.NextBits());
            random.Store(generators + lane, VisitStream.Streams);

            uint* own = pack.Words + index * Lanes + lane;
            var fields = TField.Of(site, pack.Words + lane);
            V oldSpins = V.Load(own);
            V spins = default;
            V bit = V.OfInt(1);
            for (int setup = 0; setup < setups; setup++)
            {
                // The kick is what a flip from down to up adds to S′. That flip lowers βE by the field.
                V field = fields.Next();
                V kick = V.Fma(field, kickPerField, ownKick);
                V isUp = noise < V.Fma(kick, V.Of(epsilons[setup]), field);
                V wasUp = V.IntGreater(oldSpins & bit, default);
                V flux = (isUp & kick) - (wasUp & kick);
                float* entropy = sums[setup, SumRows.Entropy] + lane;
                (V.Load(entropy) + flux).Store(entropy);
                spins |= isUp & bit;
                bit <<= BitsPerSetup;
            }

            spins.Store(own);
            if (weightTerms > 0 && h != 0)
            {
                V field = TField.Of(site, pack.Words + lane).Next();
                logWeight.Add(lane, field, V.Fma(field, kickPerField, ownKick), isUp: noise < field, weightTerms);
            }
        }
    }
}
