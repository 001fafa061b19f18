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
    public static int Make(uint* words, CountingTable table, VisitStream visits, int from, SiteKind allowed) =>
        table.HasNegativeBonds
            ? Make<AnySign>(words, table, visits, from, allowed)
            : Make<Positive>(words, table, visits, from, allowed);

    [MethodImpl(Inline)]
    private static int Make<TSigns>(uint* words, CountingTable table, VisitStream visits, int from, SiteKind allowed)
        where TSigns : struct
    {
        return table.Links switch
        {
            2 => Make<TSigns, Two>(words, table, visits, from, allowed),
            4 => Make<TSigns, Four>(words, table, visits, from, allowed),
            _ => Make<TSigns, Six>(words, table, visits, from, allowed),
        };
    }

    /// <summary>Two vectors of lanes share the reading of the tables, unless one fills the bundle.</summary>
    [MethodImpl(HotLoop)]
    private static int Make<TSigns, TLinks>(
        uint* words, CountingTable table, VisitStream visits, int from, SiteKind allowed)
        where TSigns : struct
        where TLinks : struct, ILinks
    {
        CountedSite* sites = table.Sites;
        CountingRule* rules = table.Rules;
        ulong size = visits.Size;
        uint* generators = visits.ChanceGenerators;
        uint* end = visits.Picks + visits.End;

        // Every pass over some of the lanes stops at the same visit.
        uint* pick = null;
        for (int lane = 0; lane < Lanes; lane += 2 * V.Count)
        {
            var ofFirst = new Xoshiro<V>(generators, VisitStream.Streams);
            var ofSecond = V.Count < Lanes ? new Xoshiro<V>(generators + V.Count, VisitStream.Streams) : default;
            for (pick = visits.Picks + from; pick < end; pick++)
            {
                nint index = VisitStream.SiteOf(*pick, size);
                CountedSite* site = sites + index;
                if (site->Kind > allowed)
                {
                    break;
                }

                CountingRule* rule = rules + site->Rule;
                uint* own = words + index * Lanes;
                Vote<TSigns, TLinks>(site, rule, words, ofFirst.NextBits()).Store(own);
                if (V.Count < Lanes)
                {
                    Vote<TSigns, TLinks>(site, rule, words + V.Count, ofSecond.NextBits()).Store(own + V.Count);
                }
            }

            ofFirst.Store(generators, VisitStream.Streams);
            if (V.Count < Lanes)
            {
                ofSecond.Store(generators + V.Count, VisitStream.Streams);
            }

            words += 2 * V.Count;
            generators += 2 * V.Count;
        }

        return (int)(pick - visits.Picks);
    }

    /// <summary>A site's new words.</summary>
    [MethodImpl(Inline)]
    private static V Vote<TSigns, TLinks>(CountedSite* site, CountingRule* rule, uint* words, V chance)
        where TLinks : ILinks
    {
        var ballot = new Ballot<TSigns>(chance, headStart: Majority - 1 - TLinks.Count, rule);
        ballot.Add(site, rule, link: 0, words);
        ballot.Add(site, rule, link: 1, words);
        if (TLinks.Count > 2)
        {
            ballot.Add(site, rule, link: 2, words);
            ballot.Add(site, rule, link: 3, words);
        }

        if (TLinks.Count > 4)
        {
            ballot.Add(site, rule, link: 4, words);
            ballot.Add(site, rule, link: 5, words);
        }

        return ballot.Outcome();
    }

    /// <summary>The JIT compiles the loop for each number of links, and for bonds with and without signs.</summary>
    private interface ILinks
    {
        static abstract int Count { get; }
    }

    private struct Two : ILinks
    {
        public static int Count => 2;
    }

    private struct Four : ILinks
    {
        public static int Count => 4;
    }

    private struct Six : ILinks
    {
        public static int Count => 6;
    }

    private struct Positive;

    private struct AnySign;

    /// <summary>The votes in one vector of lanes. A comparison that holds is −1, so it is subtracted.</summary>
    [method: MethodImpl(Inline)]
    private struct Ballot<TSigns>(V chance, int headStart, CountingRule* rule)
    {
        private V ofEachSetup;
        private V ofAllSetups = V.IntSubtract(V.OfInt(headStart), V.IntGreater(V.OfInt(rule->Thresholds[0]), chance));

        /// <summary>Adds the votes of one link and one threshold.</summary>
        [MethodImpl(Inline)]
        public void Add(CountedSite* site, CountingRule* rule, int link, uint* words)
        {
            V neighbour = V.Load(words + site->Neighbours[link]);
            V favour = typeof(TSigns) == typeof(Positive) ? neighbour : neighbour ^ V.OfInt(rule->Against[link]);
            ofEachSetup = V.IntAdd(ofEachSetup, favour);
            ofAllSetups = V.IntSubtract(ofAllSetups, V.IntGreater(V.OfInt(rule->Thresholds[link + 1]), chance));
        }

        [MethodImpl(Inline)]
        public readonly V Outcome()
        {
            V votes = V.IntAdd(ofEachSetup, V.IntMultiply(ofAllSetups, V.OfInt(AllUp)));
            return (votes >>> (BitsPerSetup - 1)) & V.OfInt(AllUp);
        }
    }
}
