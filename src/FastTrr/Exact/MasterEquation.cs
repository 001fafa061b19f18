using FastTrr.Estimation;

namespace FastTrr.Exact;

/// <summary>Probabilities that flow between numbered states: all that the exact solver sees of a system.</summary>
internal sealed class MasterEquation
{
    /// <summary>Each state's probability in equilibrium.</summary>
    public required IReadOnlyList<double> Equilibrium { get; init; }

    /// <summary>The pairs of states that exchange probability, with rates in detailed balance.</summary>
    public required Link[] Links { get; init; }

    /// <summary>Both directions of every link, numbered as in <see cref="Adjacency"/>.</summary>
    public required Edge[] Edges { get; init; }

    public required Adjacency Outgoing { get; init; }

    /// <summary>Each observable's value in each state.</summary>
    public required IReadOnlyList<IReadOnlyList<double>> Observables { get; init; }

    public RateLaw Law { get; init; } = RateLaw.Exponential;

    public int States => Equilibrium.Count;

    /// <summary>An edge's rate at a finite εh.</summary>
    public double Rate(int edge, double push) => Law.Rate(Edges, edge, push);

    /// <summary>The Taylor coefficients of an edge's rate in εh, from the power 0 up to an order.</summary>
    public double[] RateSeries(int edge, int order)
    {
        double[] coefficients = new double[order + 1];
        Law.Expand(Edges, edge, coefficients);
        return coefficients;
    }

    /// <summary>The largest |w| or |a| of any edge. Times the protocol's peak, it is the natural unit of S′.</summary>
    public double LargestExponent() => Edges.Max(edge => Math.Max(Math.Abs(edge.Entropy), Math.Abs(edge.Tilt)));

    /// <summary>The total rate at which a state is left in equilibrium.</summary>
    public double EscapeRate(int state) => Outgoing[state].ToArray().Sum(edge => Edges[edge].Rate);

    /// <summary>The states that are linked to this one.</summary>
    public IEnumerable<int> Neighbours(int state) =>
        Outgoing[state].ToArray().Select(edge => Links[Adjacency.LinkOf(edge)].Opposite(state));

    /// <summary>The mean in equilibrium of a value that is given for each state.</summary>
    public double Mean(IReadOnlyList<double> values)
    {
        // Measuring from one of the values keeps a constant exactly constant.
        double origin = values[0];
        return origin + Equilibrium.Zip(values, (p, value) => p * (value - origin)).Sum();
    }

    /// <summary>Its standard deviation.</summary>
    public double Spread(IReadOnlyList<double> values)
    {
        double mean = Mean(values);
        return Math.Sqrt(Equilibrium.Zip(values, (p, value) => p * (value - mean) * (value - mean)).Sum());
    }

    /// <summary>The values less their mean.</summary>
    public double[] Centred(IReadOnlyList<double> values)
    {
        double mean = Mean(values);
        return [.. values.Select(value => value - mean)];
    }

    /// <summary>The value of each of a plan's channels in each state.</summary>
    public double[][] Channels(EstimationPlan plan)
    {
        double[] ValuesOf(int channel)
        {
            // The channel after the observables holds the constant 1, for the moments of S′ alone.
            if (channel == Observables.Count)
            {
                return [.. Enumerable.Repeat(1.0, States)];
            }

            return [.. Observables[channel].Select(value => value - plan.Offsets[channel])];
        }

        return [.. Enumerable.Range(0, plan.Channels).Select(ValuesOf)];
    }
}
