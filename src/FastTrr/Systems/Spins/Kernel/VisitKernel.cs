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
    /// <param name="protocol">As in <see cref="SpinDrive"/>.</param>
    /// <param name="weightTerms">The terms of the log weight to add up for the pack's first setup.</param>
    [MethodImpl(HotLoop)]
    public void Visit(in Pack pack, Waveform? protocol, int weightTerms)
    {
        table.Counting.Prefetch(visits, pack.Words);
        bool isDriven = protocol is not null;
        int visit = visits.First;
        while (true)
        {
            visit = CountedVisits<V>.Make(pack.Words, table.Counting, visits, visit, isDriven);
            if (visit == visits.End)
            {
                break;
            }

            bool isPushed = isDriven && table.Sites[visits.SiteOf(visit)].IsPushed;
            Compare(pack, visit, h: isPushed ? DriveAt(protocol!, visit) : 0, weightTerms);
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

    /// <summary>1 in each setup in which a link favours up.</summary>
    [MethodImpl(Inline)]
    private static V Favour(uint* words, SiteLink* link) => V.Load(words + link->Offset) ^ V.OfInt(link->Against);

    [MethodImpl(Inline)]
    private float DriveAt(Waveform protocol, int visit) =>
        (float)(protocol.IsConstant ? protocol.Max : protocol.At(visits.TimeOf(visit)));

    /// <summary>Any visit, setup by setup. It also adds the flips to S′.</summary>
    [MethodImpl(HotLoop)]
    private void Compare(in Pack pack, int visit, float h, int weightTerms)
    {
        nint index = visits.SiteOf(visit);
        Site* site = table.Sites + index;
        SiteLink* first = site->First;
        SiteLink* end = first + site->Degree;
        for (int lane = 0; lane < Lanes; lane += V.Count)
        {
            uint* words = pack.Words + lane;
            uint* own = words + index * Lanes;
            V noise = LogOdds(V.Load(visits.Chances + visit * Lanes + lane));
            V counts = default;
            for (SiteLink* link = first; link < end && site->IsCountable; link++)
            {
                counts = V.IntAdd(counts, Favour(words, link));
            }

            V spins = default;
            V field = default;
            V kick = default;
            for (int setup = pack.Setups - 1; setup >= 0; setup--)
            {
                int shift = BitsPerSetup * setup;
                field = V.Of(site->LowestField);
                if (site->IsCountable)
                {
                    field = V.Fma(V.ToFloat((counts >>> shift) & V.OfInt(SetupMask)), V.Of(first->Strength), field);
                }
                else
                {
                    for (SiteLink* link = first; link < end; link++)
                    {
                        V favour = (Favour(words, link) >>> shift) & V.OfInt(1);
                        field = V.Fma(V.ToFloat(favour), V.Of(link->Strength), field);
                    }
                }

                // The kick is what a flip from down to up adds to S′. That flip lowers βE by the field.
                kick = V.Fma(field, V.Of(-h * table.EnergyPush), V.Of(h * site->Push));
                V isUp = (noise < V.Fma(kick, V.Of(pack.Strengths[setup]), field)) & V.OfInt(1);
                V wasUp = (V.Load(own) >>> shift) & V.OfInt(1);
                float* entropy = pack.Sums[setup, SumRows.Entropy] + lane;
                V.Fma(V.ToFloat(V.IntSubtract(isUp, wasUp)), kick, V.Load(entropy)).Store(entropy);
                spins = (spins << BitsPerSetup) | isUp;
            }

            spins.Store(own);
            if (weightTerms > 0 && h != 0)
            {
                // The setups ran downwards, so these are the values of the first.
                logWeight.Add(lane, field, kick, isUp: noise < field, weightTerms);
            }
        }
    }
}
