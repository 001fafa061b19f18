using FastTrr.Input;
using static FastTrr.Systems.Passage;

namespace FastTrr.Systems.Spins;

/// <summary>A spin study as it was understood, with what was found for it.</summary>
internal static class SpinExplanation
{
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

        // The driven sites come first, since only a screenful is shown.
        yield return new Passage($"V is {Cell(magnet.EnergyWeight)} times E, plus each spin times its weight")
        {
            Headings = ["site", "neighbours", "field", "weight"],
            Rows =
                from site in Enumerable.Range(0, graph.Size)
                orderby magnet.SpinWeights[site] == 0
                select new[]
                {
                    Cell(site + 1),
                    Cell(graph.NeighboursOf(site).Count),
                    Cell(graph.Fields[site]),
                    Cell(magnet.SpinWeights[site]),
                },
            TextColumns = 0,
        };
        yield return WatchedQuantities.Explain(system.Equilibrium.Method, system.Equilibrium.Watched);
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
