using System.Runtime.CompilerServices;
using FastTrr.Simd;
using static FastTrr.Simd.Jit;
using static FastTrr.Systems.Spins.Kernel.Bundle;

namespace FastTrr.Systems.Spins.Kernel;

/// <summary>
/// Visits to sites that the drive does not reach, and whose links are equally strong. They treat all setups at once.
/// </summary>
/// <remarks>
/// A site with z links has z + 1 rising thresholds, one for each number c of links that favour up. The spin goes up
/// if u lies below threshold c, and so below more than z − c of them. With a vote for each such link and each such
/// threshold, and 7 − z to start with, that is eight votes or more: the top bit of a setup's four.
/// </remarks>
internal static unsafe class CountedVisits<V>
    where V : unmanaged, ISimd<V>
{
    private const int Majority = 1 << (BitsPerSetup - 1);

    /// <summary>Makes visits from one on, up to the first that cannot be counted, and returns that one.</summary>
    [MethodImpl(Inline)]
    public static int Make(uint* words, CountingTable table, VisitStream visits, int from, bool isDriven)
    {
        var allowed = isDriven ? SiteKind.Counted : SiteKind.CountedAndPushed;
        return table.HasNegativeBonds
            ? Make<AnySign>(words, table, visits, from, allowed)
            : Make<Positive>(words, table, visits, from, allowed);
    }

    [MethodImpl(HotLoop)]
    private static int Make<TSigns>(uint* words, CountingTable table, VisitStream visits, int from, SiteKind allowed)
        where TSigns : struct
    {
        CountedSite* sites = table.Sites;
        CountingRule* rules = table.Rules;
        int links = table.Links;
        V headStart = V.OfInt(Majority - 1 - links);
        ulong size = visits.Size;
        uint* chances = visits.Chances + from * Lanes;
        uint* pick = visits.Picks + from;
        for (uint* end = visits.Picks + visits.End; pick < end; pick++)
        {
            nint index = VisitStream.SiteOf(*pick, size);
            CountedSite* site = sites + index;
            if (site->Kind > allowed)
            {
                break;
            }

            Vote<TSigns>(site, rules + site->Rule, links, headStart, words, own: index * Lanes, chances);
            if (2 * V.Count < Lanes)
            {
                const int Half = Lanes / 2;
                Vote<TSigns>(site, rules + site->Rule, links, headStart, words + Half, index * Lanes, chances + Half);
            }

            chances += Lanes;
        }

        return (int)(pick - visits.Picks);
    }

    /// <summary>Two vectors of lanes share the reading of the tables, unless one fills the bundle.</summary>
    [MethodImpl(Inline)]
    private static void Vote<TSigns>(
        CountedSite* site, CountingRule* rule, int links, V headStart, uint* words, nint own, uint* chances)
    {
        V lowest = V.OfInt(rule->Thresholds[0]);
        var first = new Ballot(V.Load(chances), headStart, lowest);
        var second = V.Count < Lanes ? new Ballot(V.Load(chances + V.Count), headStart, lowest) : default;
        Count<TSigns>(site, rule, link: 0, words, ref first, ref second);
        Count<TSigns>(site, rule, link: 1, words, ref first, ref second);
        if (links > 2)
        {
            Count<TSigns>(site, rule, link: 2, words, ref first, ref second);
            Count<TSigns>(site, rule, link: 3, words, ref first, ref second);
        }

        if (links > 4)
        {
            Count<TSigns>(site, rule, link: 4, words, ref first, ref second);
            Count<TSigns>(site, rule, link: 5, words, ref first, ref second);
        }

        first.Outcome().Store(words + own);
        if (V.Count < Lanes)
        {
            second.Outcome().Store(words + own + V.Count);
        }
    }

    /// <summary>Adds the votes of one link and one threshold.</summary>
    [MethodImpl(Inline)]
    private static void Count<TSigns>(
        CountedSite* site, CountingRule* rule, int link, uint* words, ref Ballot first, ref Ballot second)
    {
        nint neighbour = site->Neighbours[link];
        V threshold = V.OfInt(rule->Thresholds[link + 1]);
        V against = typeof(TSigns) == typeof(Positive) ? default : V.OfInt(rule->Against[link]);
        first.Add<TSigns>(words + neighbour, against, threshold);
        if (V.Count < Lanes)
        {
            second.Add<TSigns>(words + neighbour + V.Count, against, threshold);
        }
    }

    /// <summary>The JIT compiles the loop once for each of these, so that a ferromagnet pays for no signs.</summary>
    private struct Positive;

    private struct AnySign;

    /// <summary>The votes in one vector of lanes. A comparison that holds is −1, so it is subtracted.</summary>
    [method: MethodImpl(Inline)]
    private struct Ballot(V chance, V headStart, V lowest)
    {
        private V ofEachSetup;
        private V ofAllSetups = V.IntSubtract(headStart, V.IntGreater(lowest, chance));

        [MethodImpl(Inline)]
        public void Add<TSigns>(uint* neighbour, V against, V threshold)
        {
            V favour = typeof(TSigns) == typeof(Positive) ? V.Load(neighbour) : V.Load(neighbour) ^ against;
            ofEachSetup = V.IntAdd(ofEachSetup, favour);
            ofAllSetups = V.IntSubtract(ofAllSetups, V.IntGreater(threshold, chance));
        }

        [MethodImpl(Inline)]
        public readonly V Outcome()
        {
            V votes = V.IntAdd(ofEachSetup, V.IntMultiply(ofAllSetups, V.OfInt(AllUp)));
            return (votes >>> (BitsPerSetup - 1)) & V.OfInt(AllUp);
        }
    }
}
