using FastTrr.Programs;
using FastTrr.Simd;
using FastTrr.Systems.Spins.Model;

namespace FastTrr.Systems.Spins.Kernel;

/// <summary>Where the words of two sites lie.</summary>
internal readonly record struct SitePair(int First, int Second);

/// <summary>Some consecutive pairs, each of which adds the same weight if its spins differ.</summary>
internal readonly record struct PairRun(int Pairs, float Weight);

/// <summary>
/// M or E, as a weighted sum of products of two spins. A single spin is paired with a spare site, which follows the
/// last and is always down. Pairs of equal weight are counted in all setups at once.
/// </summary>
internal sealed unsafe class SpinSum
{
    private readonly Pinned<SitePair> pairs;

    private SpinSum(IEnumerable<Product> products, int row)
    {
        Product[] terms = [.. products.Where(product => product.Weight != 0)];

        // In this unit the sum is about 1, and exact if the weights are equal.
        double largest = terms.Length > 0 ? terms.Max(term => Math.Abs(term.Weight)) : 1;
        double unit = largest * Scale.UnitFor(Math.Sqrt(terms.Length));
        Product[][] runs = [.. terms.GroupBy(term => term.Weight).SelectMany(same => same.Chunk(Bundle.SetupMask))];

        // A product is 1, less 2 if its spins differ.
        Constant = (float)terms.Sum(term => term.Weight / unit);
        Runs = [.. runs.Select(run => new PairRun(run.Length, Weight: (float)(-2 * run[0].Weight / unit)))];
        Result = SumRows.InUnitsOf(unit, row);
        pairs = new Pinned<SitePair>(terms.Length);
        foreach (var (index, term) in runs.SelectMany(run => run).Index())
        {
            pairs.Span[index] = new SitePair(Bundle.OffsetOf(term.First), Bundle.OffsetOf(term.Second));
        }
    }

    /// <summary>The sum if all pairs are alike.</summary>
    public float Constant { get; }

    public PairRun[] Runs { get; }

    /// <summary>Those of all runs, one after another.</summary>
    public SitePair* Pairs => pairs.Pointer;

    public int Terms => pairs.Length;

    /// <summary>The row of a setup's sums that it goes to.</summary>
    public Rows Result { get; }

    public static SpinSum Magnetisation(SpinGraph graph) =>
        new(Enumerable.Range(0, graph.Size).Select(site => Single(graph, site, weight: 1)), SumRows.Magnetisation);

    public static SpinSum Energy(SpinGraph graph)
    {
        var ofBonds = graph.Bonds.Select(bond => new Product(bond.From - 1, bond.To - 1, -bond.Coupling));
        var ofFields = graph.Fields.Select((field, site) => Single(graph, site, -field));
        return new SpinSum(ofBonds.Concat(ofFields), SumRows.Energy);
    }

    private static Product Single(SpinGraph graph, int site, double weight) => new(site, Second: graph.Size, -weight);

    private readonly record struct Product(int First, int Second, double Weight);
}
