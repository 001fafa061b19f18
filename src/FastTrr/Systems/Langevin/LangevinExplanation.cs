using static FastTrr.Systems.Passage;

namespace FastTrr.Systems.Langevin;

/// <summary>A Langevin study as it was understood, with what was chosen for it.</summary>
internal static class LangevinExplanation
{
    public static IEnumerable<Passage> Of(LangevinSystem system)
    {
        var mechanics = system.Mechanics;
        string motion = mechanics.HasInertia ? "With inertia" : "Overdamped";
        yield return new Passage($"{motion}, at β = {Cell(mechanics.Beta)}")
        {
            Headings = ["coordinate", "friction", "mass", "period"],
            Rows =
                from array in mechanics.Arrays
                from element in Enumerable.Range(0, array.Count)
                select new[]
                {
                    array.NameOf(element),
                    Cell(array.Friction[element]),
                    array.Mass is null ? "-" : Cell(array.Mass[element]),
                    array.Period is { } period ? Cell(period) : "-",
                },
        };
        var ofFormulas = system.Equilibrium.Watched.Take(system.Mechanics.Watched.Length);
        yield return WatchedQuantities.Explain(system.Equilibrium.Method, ofFormulas);
    }
}
