using FastTrr.Statistics;

namespace FastTrr.Estimation;

/// <summary>One estimator at one order, as a weighted sum of ε-derivatives of the moments M(m, ε) = ⟨S′^m O⟩.</summary>
internal sealed record Recipe(Estimator Estimator, int Order, Recipe.Term[] Terms)
{
    /// <summary>That of the least accurate stencil.</summary>
    public int Accuracy => Terms.Select(term => term.Stencil.Accuracy).DefaultIfEmpty(Stencil.Perfect).Min();

    /// <summary>The same, if setups that are almost symmetric count as symmetric.</summary>
    public int NearAccuracy => Terms.Select(term => term.Stencil.NearAccuracy).DefaultIfEmpty(Stencil.Perfect).Min();

    /// <summary>The setups that are read, once for each term that reads them.</summary>
    public IEnumerable<int> Setups => Terms.SelectMany(term => term.Stencil.Points).Select(point => point.Setup);

    /// <summary>Each of them once.</summary>
    public int[] SetupsInOrder => [.. Setups.Distinct().Order()];

    /// <summary>Those of each estimator and every order up to one, as far as the setups allow.</summary>
    public static IEnumerable<Recipe> UpTo(
        int order, IEnumerable<Estimator> estimators, IReadOnlyList<double> epsilons, int accuracy) =>
        from estimator in estimators
        from n in Enumerable.Range(1, order)
        let recipe = For(estimator, n, epsilons, accuracy)
        where recipe is not null
        select recipe;

    /// <summary>The recipe on these setups, or on some among them. Null if they are too few.</summary>
    public static Recipe? For(
        Estimator estimator, int order, IReadOnlyList<double> epsilons, int accuracy, int[]? among = null)
    {
        List<Term> terms = [];
        foreach (int power in PowersOf(estimator, order))
        {
            Stencil? stencil = Stencil.Narrowest(epsilons, derivative: order - power, accuracy, among);
            if (stencil is null)
            {
                return null;
            }

            terms.Add(new Term(power, Coefficient(order, power), stencil));
        }

        return new Recipe(estimator, order, [.. terms]);
    }

    /// <summary>
    /// The factor of ∂^(n−m) M(m, ε) in χₙ: (−1)^(m−1) / (m! (n−m)!) in the TRR, and 1/n! for m = 0.
    /// </summary>
    public static double Coefficient(int order, int power)
    {
        int sign = power > 0 && int.IsEvenInteger(power) ? -1 : 1;
        return sign / (Series.Factorial(power) * Series.Factorial(order - power));
    }

    /// <summary>
    /// Adds <paramref name="sign"/> times the estimate to a curve, and returns whether the block has anything to say.
    /// Where there are derivatives they decide: a block whose setups never parted has missed the very events that
    /// balance the last term, and its error bar would not show it.
    /// </summary>
    public bool AddTo(Span<double> curve, double sign, BlockAverages block, int observable, Span<double> scratch)
    {
        if (Estimator == Estimator.PathWeight)
        {
            Span<double> estimate = block.PathWeight(observable, Order);
            Doubles.AddScaled(curve, sign, estimate);
            return estimate.ContainsAnyExcept(0.0);
        }

        bool hasDerivatives = Terms[0].Power < Order;
        bool contributes = false;
        foreach (var (power, coefficient, stencil) in Terms)
        {
            bool isDerivative = power < Order;
            bool decides = isDerivative == hasDerivatives;
            foreach (var (setup, weight) in stencil.Points)
            {
                // A derivative's weights add up to zero. Differences make it exactly zero where the setups agree.
                block.Moment(observable, setup, power).CopyTo(scratch);
                if (isDerivative)
                {
                    int reference = stencil.Points[0].Setup;
                    Doubles.AddScaled(scratch, -1, block.Moment(observable, reference, power));
                }

                contributes = contributes || (decides && scratch.ContainsAnyExcept(0.0));
                Doubles.AddScaled(curve, sign * coefficient * weight, scratch);
            }
        }

        return contributes;
    }

    /// <summary>The powers m of S′ whose moments an estimator reads. The path weights need none.</summary>
    private static IEnumerable<int> PowersOf(Estimator estimator, int order) => estimator switch
    {
        Estimator.Trr => Enumerable.Range(1, order),
        Estimator.Conventional => [0],
        _ => [],
    };

    /// <summary>The coefficient times the stencil's derivative of M(power, ε).</summary>
    internal readonly record struct Term(int Power, double Coefficient, Stencil Stencil);
}
