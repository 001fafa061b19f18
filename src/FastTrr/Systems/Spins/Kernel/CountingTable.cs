using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics.X86;
using FastTrr.Simd;
using static FastTrr.Simd.Jit;

namespace FastTrr.Systems.Spins.Kernel;

/// <summary>A site as <see cref="CountedVisits{V}"/> reads it. It is small, to spare the cache.</summary>
internal unsafe struct CountedSite
{
    /// <summary>Where its neighbours' words lie. Any that it lacks is the spare site, which stays down.</summary>
    public fixed int Neighbours[CountingTable.MostLinks];

    /// <summary>The position of its rule.</summary>
    public int Rule;

    public SiteKind Kind;
}

/// <summary>How the count of its neighbours decides a spin. Sites that are alike share one.</summary>
internal unsafe struct CountingRule
{
    /// <summary>For each number of links that favour up, the chance of up as a bound on the random bits.</summary>
    public fixed int Thresholds[CountingTable.MostLinks + 1];

    /// <summary>As in <see cref="SiteLink"/>.</summary>
    public fixed int Against[CountingTable.MostLinks];
}

/// <summary>The sites whose links can be counted, each filled up to the same even number of them.</summary>
internal sealed unsafe class CountingTable
{
    /// <summary>With eight, the votes of <see cref="CountedVisits{V}"/> would overflow a setup's four bits.</summary>
    public const int MostLinks = 6;

    /// <summary>The sites that fit a second-level cache.</summary>
    private const int SitesInCache = 8192;

    private readonly Pinned<CountedSite> sites;
    private readonly Pinned<CountingRule> rules;

    public CountingTable(SiteTable table)
    {
        OrderedDictionary<Shape, int> shapes = [];
        sites = new Pinned<CountedSite>(table.Size);
        for (int index = 0; index < table.Size; index++)
        {
            Site site = table.Sites[index];
            CountedSite* counted = sites.Pointer + index;
            counted->Kind = site.Kind;
            if (!site.IsCountable)
            {
                continue;
            }

            SiteLink[] links = [.. site.Links.ToArray().OrderBy(link => link.Against)];
            for (int link = 0; link < MostLinks; link++)
            {
                counted->Neighbours[link] = link < links.Length ? links[link].Offset : Bundle.OffsetOf(table.Size);
            }

            var shape = new Shape(
                links.Length,
                Positive: links.Count(link => link.Against == 0),
                site.LowestField,
                Strength: links.FirstOrDefault().Strength);
            shapes.TryAdd(shape, shapes.Count);
            counted->Rule = shapes[shape];
        }

        rules = new Pinned<CountingRule>(shapes.Count);
        shapes.Keys.Select(RuleFor).ToArray().CopyTo(rules.Span);
        int most = shapes.Keys.Select(shape => shape.Links).Append(1).Max();
        Links = most + most % 2;
        HasNegativeBonds = shapes.Keys.Any(shape => shape.Positive < shape.Links);
    }

    public CountedSite* Sites => sites.Pointer;

    public CountingRule* Rules => rules.Pointer;

    /// <summary>How many each site is read to have: 2, 4 or 6.</summary>
    public int Links { get; }

    public bool HasNegativeBonds { get; }

    /// <summary>
    /// Asks for all that the latest visits will read. A large magnet lies outside the cache, and the processor
    /// would by itself look only a few visits ahead.
    /// </summary>
    [MethodImpl(HotLoop)]
    public void Prefetch(VisitStream visits, uint* words)
    {
        if (!Sse.IsSupported || sites.Length <= SitesInCache)
        {
            return;
        }

        for (int visit = visits.First; visit < visits.End; visit++)
        {
            nint site = visits.SiteOf(visit);
            Sse.Prefetch0(Sites + site);
            Sse.Prefetch0(words + site * Bundle.Lanes);
        }

        for (int visit = visits.First; visit < visits.End; visit++)
        {
            int* neighbours = Sites[visits.SiteOf(visit)].Neighbours;
            for (int link = 0; link < Links; link += 2)
            {
                Sse.Prefetch0(words + neighbours[link]);
                Sse.Prefetch0(words + neighbours[link + 1]);
            }
        }
    }

    private static CountingRule RuleFor(Shape shape)
    {
        CountingRule rule = default;
        for (int count = 0; count <= MostLinks; count++)
        {
            // The random bits are read with a sign, so they are uniform about zero.
            double field = shape.LowestField + (double)shape.Strength * count;
            double threshold = Math.Round(Math.Tanh(field / 2) * -(double)int.MinValue);
            rule.Thresholds[count] = (int)Math.Min(threshold, int.MaxValue);
        }

        for (int link = shape.Positive; link < shape.Links; link++)
        {
            rule.Against[link] = Bundle.AllUp;
        }

        return rule;
    }

    /// <summary>All that a rule depends on. The positive links come first.</summary>
    private readonly record struct Shape(int Links, int Positive, float LowestField, float Strength);
}
