namespace FastTrr.Estimation;

/// <summary>Weights that turn values at some setups into a derivative at ε = 0.</summary>
/// <param name="Points">The setups, by index, that have a weight.</param>
/// <param name="Accuracy">The power of ε with which the error falls.</param>
/// <param name="NearAccuracy">The same, if setups that are almost symmetric count as symmetric.</param>
internal sealed record Stencil((int Setup, double Weight)[] Points, int Accuracy, int NearAccuracy)
{
    /// <summary>The accuracy of reading the value at ε = 0 itself.</summary>
    public const int Perfect = 99;

    /// <summary>Two numbers that agree to this share are equal and opposite but for rounding.</summary>
    private const double SymmetryTolerance = 1e-9;

    /// <summary>An error term that cancels but for this share no longer leads, at any ε that is of use.</summary>
    private const double NearSymmetry = 0.1;

    /// <summary>A weight below this share of the largest is a zero but for rounding.</summary>
    private const double NegligibleWeight = 1e-11;

    /// <summary>
    /// The narrowest stencil that reaches an accuracy, or the best that the setups allow.
    /// Null if they are too few for the derivative. Their spacing may be uneven.
    /// </summary>
    /// <param name="epsilons">The setups.</param>
    /// <param name="derivative">The order of the derivative.</param>
    /// <param name="accuracy">The accuracy that is wanted.</param>
    /// <param name="among">The indices of the setups that may be used, if not all.</param>
    public static Stencil? Narrowest(
        IReadOnlyList<double> epsilons, int derivative, int accuracy, IEnumerable<int>? among = null)
    {
        double Size(int setup) => Math.Abs(epsilons[setup]);

        int[] nearestFirst = [.. (among ?? Enumerable.Range(0, epsilons.Count)).OrderBy(Size)];
        Stencil? best = null;
        for (int count = derivative + 1; count <= nearestFirst.Length; count++)
        {
            // +ε and −ε come in together, which keeps the stencil central.
            double reach = Size(nearestFirst[count - 1]);
            bool splitsPair = count < nearestFirst.Length
                && Size(nearestFirst[count]) <= reach * (1 + SymmetryTolerance);
            if (splitsPair)
            {
                continue;
            }

            best = Through(epsilons, nearestFirst[..count], derivative);
            if (best.Accuracy >= accuracy)
            {
                break;
            }
        }

        return best;
    }

    /// <summary>
    /// Fornberg's recurrence (Math. Comp. 51, 699): a node's weight is the derivative at 0 of its
    /// Lagrange polynomial, which is built up one linear factor at a time.
    /// </summary>
    public static double[] Fornberg(double[] nodes, int derivative) =>
        [.. Enumerable.Range(0, nodes.Length).Select(node => WeightOf(node, nodes, derivative))];

    private static double WeightOf(int node, double[] nodes, int derivative)
    {
        // The derivatives at 0 of the product so far, which starts as the constant 1.
        double[] derivatives = new double[derivative + 1];
        derivatives[0] = 1;
        for (int other = 0; other < nodes.Length; other++)
        {
            if (other == node)
            {
                continue;
            }

            // Leibniz's rule for the factor (x − x_other)/(x_node − x_other).
            for (int k = derivative; k >= 0; k--)
            {
                double fromBelow = k == 0 ? 0 : k * derivatives[k - 1];
                derivatives[k] = (fromBelow - nodes[other] * derivatives[k]) / (nodes[node] - nodes[other]);
            }
        }

        return derivatives[derivative];
    }

    /// <summary>The stencil on exactly these setups, of which the last is the farthest from zero.</summary>
    private static Stencil Through(IReadOnlyList<double> epsilons, int[] setups, int derivative)
    {
        double reach = Math.Abs(epsilons[setups[^1]]);
        if (reach == 0)
        {
            return new Stencil([(Setup: setups[0], Weight: 1)], Perfect, Perfect);
        }

        // In units of the reach, nothing overflows however small ε is.
        double[] nodes = [.. setups.Select(setup => epsilons[setup] / reach)];
        double[] weights = Fornberg(nodes, derivative);
        double negligible = NegligibleWeight * weights.Max(Math.Abs);
        List<(int Setup, double Weight)> points = [];
        for (int i = 0; i < setups.Length; i++)
        {
            if (Math.Abs(weights[i]) > negligible)
            {
                points.Add((setups[i], weights[i] / Math.Pow(reach, derivative)));
            }
        }

        return new Stencil(
            [.. points],
            AccuracyOf(nodes, weights, derivative, SymmetryTolerance),
            AccuracyOf(nodes, weights, derivative, NearSymmetry));
    }

    /// <summary>A stencil is exact for powers below the node count. Symmetry can cancel the next one too.</summary>
    private static int AccuracyOf(double[] nodes, double[] weights, int derivative, double tolerance)
    {
        double[] nextPower = [.. nodes.Select((x, i) => weights[i] * Math.Pow(x, nodes.Length))];
        bool cancels = Math.Abs(nextPower.Sum()) <= tolerance * nextPower.Sum(Math.Abs);
        int exactPowers = cancels ? nodes.Length + 1 : nodes.Length;
        return exactPowers - derivative;
    }
}
