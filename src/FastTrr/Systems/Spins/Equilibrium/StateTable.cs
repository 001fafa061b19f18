using FastTrr.Exact;
using FastTrr.Formulas.Indexed;
using FastTrr.Sampling;
using FastTrr.Simd;
using FastTrr.Systems.Spins.Model;

namespace FastTrr.Systems.Spins.Equilibrium;

/// <summary>
/// Every state of a small magnet, which gives exact starts and the master equation. Bit i of a state is spin i.
/// </summary>
internal sealed class StateTable : ISpinEquilibrium
{
    private readonly Magnet magnet;
    private readonly bool[][] states;

    /// <summary>Each watched formula's value in each state.</summary>
    private readonly double[][] values;

    private readonly double[] probabilities;

    /// <summary>The probability of each state or an earlier one.</summary>
    private readonly double[] cumulative;

    public StateTable(Magnet magnet)
    {
        this.magnet = magnet;
        states = [.. Enumerable.Range(0, 1 << magnet.Size).Select(SpinsOf)];
        double[][][] variables = [.. states.Select(state => magnet.VariablesAt([.. state.Select(ValueOf)]))];
        double[] InEveryState(IndexedFormula formula) => Array.ConvertAll(variables, formula.ValueAt);
        values = Array.ConvertAll(magnet.Watched, InEveryState);

        double lowest = Energies.Min();
        double[] weights = Array.ConvertAll(Energies, energy => Math.Exp(-Beta * (energy - lowest)));
        double partition = weights.Sum();
        probabilities = Array.ConvertAll(weights, weight => weight / partition);
        cumulative = [.. probabilities];
        for (int state = 1; state < cumulative.Length; state++)
        {
            cumulative[state] += cumulative[state - 1];
        }

        Watched = WatchedQuantities.Name(magnet, values.Select(each => Typical.Of(each, probabilities)));
    }

    public IReadOnlyList<Watched> Watched { get; }

    public double? BurnIn => null;

    public string Method => $"drawn exactly from all {states.Length} states";

    private double Beta => magnet.Graph.Beta;

    private double[] Energies => values[WatchedQuantities.Energy];

    public bool[] Pick(ref ScalarStream random)
    {
        // Each halving of the states settles one spin, from the last to the first.
        double chance = random.NextUniform() * cumulative[^1];
        int state = 0;
        for (int half = states.Length / 2; half > 0; half /= 2)
        {
            state += cumulative[state + half - 1] <= chance ? half : 0;
        }

        return states[state];
    }

    /// <summary>Single flips at Glauber's rates.</summary>
    public MasterEquation Equation()
    {
        Link[] links =
        [..
            from state in Enumerable.Range(0, states.Length)
            from site in Enumerable.Range(0, magnet.Size)
            where !states[state][site]
            let flipped = state | (1 << site)
            select new Link(state, flipped, Rate(state, flipped), Reverse: Rate(flipped, state))
        ];
        double[] potential = values[WatchedQuantities.Potential];
        var edges = new Edge[2 * links.Length];
        foreach (var (index, (from, to, rate, reverse)) in links.Index())
        {
            double w = Beta * (potential[to] - potential[from]);
            edges[Adjacency.Forward(index)] = new Edge(to, rate, Tilt: reverse * w, Entropy: w);
            edges[Adjacency.Backward(index)] = new Edge(from, reverse, Tilt: -rate * w, Entropy: -w);
        }

        return new MasterEquation
        {
            Equilibrium = probabilities,
            Links = links,
            Edges = edges,
            Outgoing = new Adjacency(states.Length, links),
            Observables = [.. values.Skip(WatchedQuantities.FirstObservable).Take(magnet.Observables.Length)],
            Law = new GlauberLaw(),
        };
    }

    private static double ValueOf(bool isUp) => isUp ? 1 : -1;

    private bool[] SpinsOf(int state) =>
        [.. Enumerable.Range(0, magnet.Size).Select(site => (state & (1 << site)) != 0)];

    private double Rate(int from, int to) => 1 / (1 + Math.Exp(Beta * (Energies[to] - Energies[from])));
}
