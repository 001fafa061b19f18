using System.Runtime.CompilerServices;
using FastTrr.Simd;
using FastTrr.Systems.Spins.Model;
using static FastTrr.Simd.Jit;

namespace FastTrr.Systems.Spins.Kernel;

/// <summary>Whether counting a site's links gives its field, and whether the drive reaches it.</summary>
internal enum SiteKind
{
    Counted,
    CountedAndPushed,
    Summed,
    SummedAndPushed,
}

/// <summary>A bond, seen from one of its sites.</summary>
/// <param name="Offset">Where the neighbour's words lie.</param>
/// <param name="Against">Turns them into words with 1 where the bond favours up.</param>
/// <param name="Strength">What that adds to the field: 4β|J|.</param>
internal readonly record struct SiteLink(int Offset, int Against, float Strength)
{
    /// <summary>1 in each setup in which it favours up.</summary>
    [MethodImpl(Inline)]
    public unsafe V Favour<V>(uint* words)
        where V : unmanaged, ISimd<V> => V.Load(words + Offset) ^ V.OfInt(Against);
}

/// <summary>What a visit needs to know of its site. A field is stored as 2βb, the log odds of pointing up.</summary>
internal unsafe struct Site
{
    /// <summary>Its links.</summary>
    public SiteLink* First;
    public int Degree;

    public SiteKind Kind;

    /// <summary>The field if no link favours up.</summary>
    public float LowestField;

    /// <summary>2βvᵢ, as a share of the magnet's largest flip.</summary>
    public float Push;

    public readonly Span<SiteLink> Links => new(First, Degree);

    public readonly bool IsCountable => Kind <= SiteKind.CountedAndPushed;

    public readonly bool IsPushed => Kind is SiteKind.CountedAndPushed or SiteKind.SummedAndPushed;
}

/// <summary>A magnet's sites and their links, as the kernel reads them.</summary>
internal sealed unsafe class SiteTable
{
    /// <summary>The parts of a visit to a bundle, in the units of <see cref="SampleCost"/>.</summary>
    private const double WorkOfVisit = 2;
    private const double WorkOfLink = 0.5;
    private const double WorkOfSetup = 2;

    private readonly Pinned<Site> sites;

    /// <summary>The sites point into it.</summary>
    private readonly Pinned<SiteLink> links;

    public SiteTable(Magnet magnet)
    {
        var graph = magnet.Graph;
        double largestFlip = magnet.LargestFlip > 0 ? magnet.LargestFlip : 1;
        sites = new Pinned<Site>(graph.Size);
        links = new Pinned<SiteLink>(2 * graph.Bonds.Length);
        SiteLink* next = links.Pointer;
        for (int site = 0; site < graph.Size; site++)
        {
            var neighbours = graph.NeighboursOf(site);
            double lowest = graph.Fields[site] - neighbours.Sum(neighbour => Math.Abs(neighbour.Coupling));
            sites.Span[site] = new Site
            {
                First = next,
                Degree = neighbours.Count,
                Kind = KindOf(neighbours, isPushed: magnet.LargestFlipAt(site) > 0),
                LowestField = (float)(2 * graph.Beta * lowest),
                Push = (float)(2 * graph.Beta * magnet.SpinWeights[site] / largestFlip),
            };
            foreach (var (other, coupling) in neighbours)
            {
                float strength = (float)(4 * graph.Beta * Math.Abs(coupling));
                *next = new SiteLink(Bundle.OffsetOf(other), Against: coupling < 0 ? Bundle.AllUp : 0, strength);
                next++;
            }
        }

        EnergyPush = (float)(magnet.EnergyWeight / largestFlip);
        Counting = new CountingTable(this);
    }

    public int Size => sites.Length;

    public Site* Sites => sites.Pointer;

    /// <summary>V's multiple of E, over the magnet's largest flip.</summary>
    public float EnergyPush { get; }

    public CountingTable Counting { get; }

    /// <summary>The work of one lane in a unit of time, in the units of <see cref="SampleCost"/>.</summary>
    public double Work(int setups, bool isDriven)
    {
        double work = 0;
        foreach (var site in sites.Span)
        {
            bool takesSetupsInTurn = !site.IsCountable || (isDriven && site.IsPushed);
            work += WorkOfVisit + WorkOfLink * site.Degree * (site.IsCountable ? 1 : setups);
            work += takesSetupsInTurn ? WorkOfSetup * (1 + setups) : 0;
        }

        return work / Bundle.Lanes;
    }

    private static SiteKind KindOf(IReadOnlyList<Neighbour> neighbours, bool isPushed)
    {
        bool areEquallyStrong = neighbours.All(each => Math.Abs(each.Coupling) == Math.Abs(neighbours[0].Coupling));
        if (areEquallyStrong && neighbours.Count <= CountingTable.MostLinks)
        {
            return isPushed ? SiteKind.CountedAndPushed : SiteKind.Counted;
        }

        return isPushed ? SiteKind.SummedAndPushed : SiteKind.Summed;
    }
}
