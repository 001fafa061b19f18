using FastTrr.Input;
using static FastTrr.Systems.Passage;

namespace FastTrr.Systems.Jump;

/// <summary>A jump network as it was understood, for its author to compare with what was meant.</summary>
internal static class JumpExplanation
{
    /// <summary>More columns of observables would not fit a screen.</summary>
    private const int MostObservables = 4;

    public static IEnumerable<Passage> Of(JumpSystem system) => [States(system), Transitions(system.Network)];

    private static Passage States(JumpSystem system)
    {
        Network network = system.Network;
        Observable[] shown = [.. system.Observed.Take(MostObservables)];
        string[] Row(string state, int i) =>
        [
            state,
            Cell(network.Equilibrium[i]),
            Cell(system.Potential[i]),
            .. shown.Select(observable => Cell(observable.Values[i])),
        ];

        return new Passage($"{Spelling.Count(network.States.Count, "state")}, at β = {Cell(network.Beta)}:")
        {
            Headings = ["state", "occupancy", "V", .. shown.Select(observable => observable.Name)],
            Rows = network.States.Select(Row),
        };
    }

    /// <summary>The rates are those that will be used, after any repair of detailed balance.</summary>
    private static Passage Transitions(Network network)
    {
        string[] Row(Transition given, int i) =>
        [
            given.From,
            given.To,
            Cell(network.Links[i].Rate),
            Cell(network.Links[i].Reverse),
            Cell(given.Split),
            Cell(given.Work),
        ];

        return new Passage($"{Spelling.Count(network.Transitions.Count, "transition")}:")
        {
            Headings = ["from", "to", "rate", "reverse", "split", "work"],
            Rows = network.Transitions.Select(Row),
            TextColumns = 2,
        };
    }
}
