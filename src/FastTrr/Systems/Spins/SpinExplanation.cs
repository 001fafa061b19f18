using FastTrr.Input;
using FastTrr.Systems.Spins.Model;
using static FastTrr.Systems.Passage;

namespace FastTrr.Systems.Spins;

/// <summary>A spin study as it was understood, with what was found for it.</summary>
internal static class SpinExplanation
{
    private const int MostNamed = 4;

    public static IEnumerable<Passage> Of(SpinSystem system)
    {
        var magnet = system.Magnet;
        var graph = magnet.Graph;
        string bonds = Spelling.Count(graph.Bonds.Length, "bond");
        yield return new Passage($"{Shape(graph.Lattice)} with {bonds}, at β = {Cell(graph.Beta)}")
        {
            Headings = graph.Lattice is null ? ["from", "to", "coupling"] : [],
            Rows = graph.Bonds.Select(bond => new[] { Cell(bond.From), Cell(bond.To), Cell(bond.Coupling) }),
            TextColumns = 0,
        };

        string ofEnergy = magnet.EnergyWeight == 0 ? "" : $"{Cell(magnet.EnergyWeight)} times E, plus ";
        yield return new Passage($"V is {ofEnergy}the sum of each spin times its weight")
        {
            Headings = ["sites", "neighbours", "field", "weight"],
            Rows = SiteRows(magnet),
        };
        yield return WatchedQuantities.Explain(system.Equilibrium.Method, system.Equilibrium.Watched);
    }

    /// <summary>Sites that are alike share a row. Driven ones come first, as only a screenful is shown.</summary>
    private static IEnumerable<string[]> SiteRows(Magnet magnet) =>
        from site in Enumerable.Range(0, magnet.Size)
        let neighbours = magnet.Graph.NeighboursOf(site).Count
        group site + 1 by (Neighbours: neighbours, Field: magnet.Graph.Fields[site], Weight: magnet.SpinWeights[site])
        into alike
        orderby alike.Key.Weight == 0
        select new[] { Name([.. alike]), Cell(alike.Key.Neighbours), Cell(alike.Key.Field), Cell(alike.Key.Weight) };

    private static string Name(int[] sites)
    {
        string first = string.Join(", ", sites.Take(MostNamed));
        return sites.Length > MostNamed ? $"{first} and {Spelling.Count(sites.Length - MostNamed, "other")}" : first;
    }

    private static string Shape(Lattice? lattice)
    {
        if (lattice is null)
        {
            return "A graph";
        }

        string boundary = lattice.IsPeriodic ? "A periodic" : "An open";
        return $"{boundary} lattice of {string.Join(" × ", lattice.Sides)} sites and J = {Cell(lattice.Coupling)},";
    }
}
