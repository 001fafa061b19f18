using FastTrr.Exact;
using FastTrr.Input;
using static System.FormattableString;

namespace FastTrr.Systems.Jump.Networks;

/// <summary>Finds a network's equilibrium, and restores detailed balance where rounded rates break it.</summary>
internal sealed class DetailedBalance
{
    /// <summary>A mismatch this small comes from the arithmetic, not from the rates.</summary>
    private const double Negligible = 1e-9;

    /// <summary>Rates given to six digits miss by this much. A repair within that rounding is no news.</summary>
    private const double Unremarkable = 1e-5;

    /// <summary>A message names a longer cycle by this many states at each end.</summary>
    private const int NamesAtEachEnd = 12;

    /// <summary>Any weights give balanced rates, so stopping early only spreads the change less evenly.</summary>
    private const int MostIterations = 200;

    /// <summary>The repair is done once its squared residual has fallen by this factor.</summary>
    private const double ResidualReduction = 1e-20;

    private readonly IReadOnlyList<string> states;
    private readonly Link[] givenLinks;

    /// <summary>Logarithms, because real networks have probabilities of 1e-19 and less.</summary>
    private readonly double[] logWeights;

    public DetailedBalance(IReadOnlyList<string> states, Link[] links, Adjacency outgoing, bool repairAny)
    {
        this.states = states;
        givenLinks = links;
        Links = links;
        var tree = new SpanningTree(states, links, outgoing);
        logWeights = tree.LogWeights;

        // Each link outside the tree closes one cycle, and its mismatch is that cycle's.
        int worst = Enumerable.Range(0, links.Length).MaxBy(i => Math.Abs(LogMismatch(links[i])));
        double mismatch = Math.Exp(Math.Abs(LogMismatch(links[worst]))) - 1;
        if (mismatch > Negligible)
        {
            string finding = Describe(tree.CycleOf(links[worst]), mismatch);
            if (mismatch > Limits.BalanceMismatch + Negligible && !repairAny)
            {
                throw InputException.At(
                    Network.TransitionsKey,
                    $"detailed balance is broken: {finding}.",
                    $"Correct the rates, or set system.repair_balance = true to use the nearest balanced ones",
                    item: worst);
            }

            SpreadMismatch();
            Links = [.. links.Select(Balanced)];
            Notice = mismatch > Unremarkable ? DescribeRepair(finding) : null;
        }

        Equilibrium = Normalise(logWeights);
    }

    /// <summary>The links, with rates in detailed balance.</summary>
    public Link[] Links { get; }

    public double[] Equilibrium { get; }

    /// <summary>What was repaired, if it is worth telling.</summary>
    public string? Notice { get; }

    private static double[] Normalise(double[] logWeights)
    {
        double largest = logWeights.Max();
        double[] weights = [.. logWeights.Select(logWeight => Math.Exp(logWeight - largest))];
        double total = weights.Sum();
        return [.. weights.Select(weight => weight / total)];
    }

    private static double Dot(double[] a, double[] b) => a.Zip(b, (x, y) => x * y).Sum();

    /// <summary>The log of a link's forward flux over its backward flux, at the present weights.</summary>
    private double LogMismatch(Link link) => link.LogRatio - (logWeights[link.To] - logWeights[link.From]);

    /// <summary>Each of the two rates takes half of the correction.</summary>
    private Link Balanced(Link link)
    {
        double factor = Math.Exp(LogMismatch(link) / 2);
        return link with { Rate = link.Rate / factor, Reverse = link.Reverse * factor };
    }

    private double LargestChange() => Math.Exp(givenLinks.Max(link => Math.Abs(LogMismatch(link))) / 2) - 1;

    private string DescribeRepair(string finding) =>
        Invariant($"Detailed balance was repaired: {finding}. ")
        + Invariant($"No rate changed by more than {100 * LargestChange():g3}%.");

    private string Describe(int[] cycle, double mismatch)
    {
        string[] names = Array.ConvertAll(cycle, state => states[state]);
        if (names.Length > 2 * NamesAtEachEnd)
        {
            names = [.. names[..NamesAtEachEnd], "…", .. names[^NamesAtEachEnd..]];
        }

        return $"around the cycle {string.Join(" → ", names)} "
            + Invariant($"the products of the rates in the two directions differ by {100 * mismatch:g3}%");
    }

    /// <summary>
    /// Moves the weights towards the least sum of squared mismatches, by conjugate gradients on the graph's Laplacian.
    /// </summary>
    private void SpreadMismatch()
    {
        double[] residual = NetInflow(LogMismatch);
        double[] direction = [.. residual];
        double squaredResidual = Dot(residual, residual);
        double goal = ResidualReduction * squaredResidual;
        for (int iteration = 0; iteration < MostIterations && squaredResidual > goal; iteration++)
        {
            double[] laplacian = NetInflow(link => direction[link.To] - direction[link.From]);
            double step = squaredResidual / Dot(direction, laplacian);
            if (!double.IsFinite(step))
            {
                break;
            }

            for (int state = 0; state < residual.Length; state++)
            {
                logWeights[state] += step * direction[state];
                residual[state] -= step * laplacian[state];
            }

            double previous = squaredResidual;
            squaredResidual = Dot(residual, residual);
            for (int state = 0; state < residual.Length; state++)
            {
                direction[state] = residual[state] + squaredResidual / previous * direction[state];
            }
        }
    }

    /// <summary>What a flow along each link brings to each state, less what it takes away.</summary>
    private double[] NetInflow(Func<Link, double> flowAlong)
    {
        double[] inflow = new double[states.Count];
        foreach (var link in givenLinks)
        {
            double flow = flowAlong(link);
            inflow[link.To] += flow;
            inflow[link.From] -= flow;
        }

        return inflow;
    }
}
