using FastTrr.Exact;
using FastTrr.Input;

namespace FastTrr.Systems.Jump.Networks;

/// <summary>Finds a network's equilibrium, and restores detailed balance where rounded rates break it.</summary>
internal sealed class DetailedBalance
{
    private const double Negligible = 1e-9;

    private readonly IReadOnlyList<string> states;
    private readonly int[] treeLink;
    private readonly int[] depth;

    /// <summary>Logarithms, because real networks have probabilities of 1e-19 and less.</summary>
    private readonly double[] logWeight;

    public DetailedBalance(IReadOnlyList<string> states, Link[] links, Adjacency outgoing, bool repairAny)
    {
        (this.states, Links) = (states, links);
        (treeLink, depth, logWeight) = (new int[states.Count], new int[states.Count], new double[states.Count]);
        GrowSpanningTree(outgoing);

        // Each link outside the tree closes one cycle, and its mismatch is that cycle's.
        int worst = Enumerable.Range(0, links.Length).MaxBy(i => Math.Abs(Mismatch(links[i])));
        double mismatch = Math.Exp(Math.Abs(Mismatch(links[worst]))) - 1;
        if (mismatch > Negligible)
        {
            string finding = FormattableString.Invariant($"around the cycle {Cycle(links[worst])} the products of the rates in the two directions differ by {100 * mismatch:g3}%");
            if (mismatch > Limits.BalanceMismatch + Negligible && !repairAny)
            {
                throw InputException.At(Network.TransitionsKey, $"detailed balance is broken: {finding}. Correct the rates, or set system.repair_balance = true to use the nearest balanced ones", worst);
            }

            SpreadMismatch();
            double change = Math.Exp(links.Max(link => Math.Abs(Mismatch(link))) / 2) - 1;
            Notice = FormattableString.Invariant($"Detailed balance was repaired: {finding}. No rate changed by more than {100 * change:g3}%.");
            Links = [.. links.Select(Balanced)];
        }

        double top = logWeight.Max(), total = logWeight.Sum(x => Math.Exp(x - top));
        Equilibrium = [.. logWeight.Select(x => Math.Exp(x - top) / total)];
    }

    public Link[] Links { get; }

    public double[] Equilibrium { get; }

    public string? Notice { get; }

    private double Mismatch(Link link) => link.LogRatio - (logWeight[link.To] - logWeight[link.From]);

    private Link Balanced(Link link)
    {
        double factor = Math.Exp(Mismatch(link) / 2);
        return link with { Rate = link.Rate / factor, Reverse = link.Reverse * factor };
    }

    /// <summary>Breadth first, which keeps the cycles short and so the rounding along them small.</summary>
    private void GrowSpanningTree(Adjacency outgoing)
    {
        Array.Fill(depth, -1, 1, depth.Length - 1);
        Queue<int> queue = new([0]);
        while (queue.TryDequeue(out int state))
        {
            foreach (int edge in outgoing[state])
            {
                var link = Links[edge / 2];
                int next = link.Opposite(state);
                if (depth[next] < 0)
                {
                    (depth[next], treeLink[next]) = (depth[state] + 1, edge / 2);
                    logWeight[next] = logWeight[state] + (next == link.To ? link.LogRatio : -link.LogRatio);
                    queue.Enqueue(next);
                }
            }
        }

        if (Array.IndexOf(depth, -1) is >= 0 and int stranded)
        {
            throw InputException.At(Network.TransitionsKey, $"the network is disconnected: no path leads from {Spelling.Quote(states[0])} to {Spelling.Quote(states[stranded])} ({depth.Count(d => d < 0)} of {states.Count} states are out of reach)");
        }
    }

    private string Cycle(Link closing)
    {
        List<int> up = [closing.To], down = [closing.From];
        while (up[^1] != down[^1])
        {
            var deeper = depth[up[^1]] >= depth[down[^1]] ? up : down;
            deeper.Add(Links[treeLink[deeper[^1]]].Opposite(deeper[^1]));
        }

        string[] names = [.. up.Concat(Enumerable.Reverse(down).Skip(1)).Prepend(closing.From).Select(state => states[state])];
        return string.Join(" → ", names.Length <= 24 ? names : [.. names[..12], "…", .. names[^12..]]);
    }

    /// <summary>
    /// Moves the weights towards the least sum of squared mismatches, by conjugate gradients on the graph's
    /// Laplacian. Any weights give balanced rates, so stopping early only spreads the change less evenly.
    /// </summary>
    private void SpreadMismatch()
    {
        double[] residual = Divergence(Mismatch), direction = [.. residual];
        double size = Dot(residual, residual), goal = 1e-20 * size;
        for (int iteration = 0; iteration < 200 && size > goal; iteration++)
        {
            double[] image = Divergence(link => direction[link.To] - direction[link.From]);
            double step = size / Dot(direction, image), previous = size;
            if (!double.IsFinite(step))
            {
                break;
            }

            for (int i = 0; i < residual.Length; i++)
            {
                logWeight[i] += step * direction[i];
                residual[i] -= step * image[i];
            }

            size = Dot(residual, residual);
            for (int i = 0; i < residual.Length; i++)
            {
                direction[i] = residual[i] + size / previous * direction[i];
            }
        }
    }

    private double[] Divergence(Func<Link, double> flow)
    {
        double[] result = new double[states.Count];
        foreach (var link in Links)
        {
            double value = flow(link);
            result[link.To] += value;
            result[link.From] -= value;
        }

        return result;
    }

    private static double Dot(double[] a, double[] b) => a.Zip(b, (x, y) => x * y).Sum();
}
