namespace FastTrr.Estimation;

/// <summary>Weights that turn values at some setups into a derivative at ε = 0.</summary>
/// <param name="Points">The setups, by index, that have a weight.</param>
/// <param name="Accuracy">The power of ε with which the error falls.</param>
internal sealed record Stencil((int Setup, double Weight)[] Points, int Accuracy)
{
    /// <summary>The accuracy of reading the value at ε = 0 itself.</summary>
    public const int Perfect = 99;

    /// <summary>
    /// The narrowest stencil that reaches an accuracy, or the best that the setups allow.
    /// Null if they are too few for the derivative. Their spacing may be uneven.
    /// </summary>
    public static Stencil? Narrowest(IReadOnlyList<double> epsilons, int derivative, int accuracy)
    {
        int[] nearest = [.. Enumerable.Range(0, epsilons.Count).OrderBy(i => Math.Abs(epsilons[i]))];
        Stencil? best = null;
        for (int count = derivative + 1; count <= nearest.Length && !(best?.Accuracy >= accuracy); count++)
        {
            // +ε and −ε come in together, which keeps the stencil central.
            if (count == nearest.Length || Math.Abs(epsilons[nearest[count]]) > Math.Abs(epsilons[nearest[count - 1]]) * (1 + 1e-9))
            {
                best = Through(epsilons, nearest[..count], derivative);
            }
        }

        return best;
    }

    private static Stencil Through(IReadOnlyList<double> epsilons, int[] setups, int derivative)
    {
        double reach = Math.Abs(epsilons[setups[^1]]);
        if (reach == 0)
        {
            return new Stencil([(setups[0], 1)], Perfect);
        }

        double[] nodes = [.. setups.Select(i => epsilons[i] / reach)], weights = Fornberg(nodes, derivative);
        double negligible = 1e-11 * weights.Max(Math.Abs);

        // The stencil is exact for powers below the node count; symmetry can cancel the next one too.
        double[] next = [.. nodes.Select((x, i) => weights[i] * Math.Pow(x, nodes.Length))];
        int accuracy = nodes.Length - derivative + (Math.Abs(next.Sum()) <= 1e-9 * next.Sum(Math.Abs) ? 1 : 0);
        var points = setups.Zip(weights).Where(point => Math.Abs(point.Second) > negligible);
        return new Stencil([.. points.Select(point => (point.First, point.Second / Math.Pow(reach, derivative)))], accuracy);
    }

    /// <summary>
    /// Fornberg's recurrence (Math. Comp. 51, 699): a node's weight is the derivative at 0 of its
    /// Lagrange polynomial, which is built up one linear factor at a time.
    /// </summary>
    public static double[] Fornberg(double[] nodes, int derivative) => [.. nodes.Select((own, i) =>
    {
        double[] derivatives = [1, .. new double[derivative]];
        foreach (double other in nodes.Where((_, j) => j != i))
        {
            for (int k = derivative; k >= 0; k--)
            {
                derivatives[k] = ((k == 0 ? 0 : k * derivatives[k - 1]) - other * derivatives[k]) / (own - other);
            }
        }

        return derivatives[derivative];
    })];
}
