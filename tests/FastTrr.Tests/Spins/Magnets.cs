namespace FastTrr.Tests.Spins;

/// <summary>Short ways to write spin studies.</summary>
internal static class Magnets
{
    public static RunSettings Short { get; } =
        new() { End = 1.5, Intervals = 3, Samples = 40_000, Epsilon = 0.2, Estimators = Studies.AllEstimators };

    /// <summary>A study of a step on a lattice, with one observable named O.</summary>
    public static Study On(
        Lattice lattice,
        double beta,
        string potential = "s[1]",
        string observable = "s[1]",
        double field = 0,
        SpinStart? start = null)
    {
        var model = new SpinModel
        {
            Lattice = lattice,
            Beta = beta,
            Field = field,
            Start = start,
            Potential = potential,
            Observables = Named(observable),
        };
        return new Study(model, Protocol.Step, Short);
    }

    public static Dictionary<string, string> Named(string observable) => new() { ["O"] = observable };

    /// <summary>Each pair of sites has a bond with some chance.</summary>
    public static Bond[] RandomBonds(int sites, double density, Func<double> coupling, Random random) =>
    [..
        from first in Enumerable.Range(1, sites)
        from second in Enumerable.Range(first + 1, sites - first)
        where random.NextDouble() < density
        select new Bond(first, second, coupling())
    ];
}
