using FastTrr.Statistics;

namespace FastTrr.Estimation;

/// <summary>One estimator at one order, as a weighted sum of ε-derivatives of the moments M(m, ε) = ⟨S′^m O⟩.</summary>
internal sealed record Recipe(Estimator Estimator, int Order, Recipe.Term[] Terms)
{
    public int Accuracy => Terms.Select(term => term.Stencil.Accuracy).DefaultIfEmpty(Stencil.Perfect).Min();

    public IEnumerable<int> Setups => Terms.SelectMany(term => term.Stencil.Points, (_, point) => point.Setup);

    /// <summary>The recipe on these setups, or null if they are too few.</summary>
    public static Recipe? For(Estimator estimator, int order, IReadOnlyList<double> epsilons, int accuracy)
    {
        List<Term> terms = [];
        foreach (int power in estimator switch { Estimator.Trr => Enumerable.Range(1, order), Estimator.Conventional => [0], _ => [] })
        {
            if (Stencil.Narrowest(epsilons, order - power, accuracy) is not { } stencil)
            {
                return null;
            }

            terms.Add(new Term(power, Coefficient(order, power), stencil));
        }

        return new Recipe(estimator, order, [.. terms]);
    }

    /// <summary>The factor of ∂^(n−m) M(m, ε) in χₙ: (−1)^(m−1) / (m! (n−m)!) in the TRR, and 1/n! for m = 0.</summary>
    public static double Coefficient(int order, int power) =>
        (power > 0 && power % 2 == 0 ? -1 : 1) / (Series.Factorial(power) * Series.Factorial(order - power));

    /// <summary>
    /// Adds <paramref name="sign"/> times the estimate to a curve, and returns whether the block has anything to say.
    /// Where there are derivatives they decide: a block whose setups never parted has missed the very events that
    /// balance the last term, and its error bar would not show it.
    /// </summary>
    public bool AddTo(Span<double> curve, double sign, BlockAverages block, int observable, Span<double> scratch)
    {
        if (Estimator == Estimator.PathWeight)
        {
            Doubles.AddScaled(curve, sign, block.PathWeight(observable, Order));
            return block.PathWeight(observable, Order).ContainsAnyExcept(0.0);
        }

        bool contributes = false, hasDerivatives = Terms[0].Power < Order;
        foreach (var (power, coefficient, stencil) in Terms)
        {
            bool isDerivative = power < Order;
            foreach (var (setup, weight) in stencil.Points)
            {
                // A derivative's weights add up to zero. Differences make it exactly zero where the setups agree.
                block.Moment(observable, setup, power).CopyTo(scratch);
                if (isDerivative)
                {
                    Doubles.AddScaled(scratch, -1, block.Moment(observable, stencil.Points[0].Setup, power));
                }

                contributes = contributes || (isDerivative == hasDerivatives && scratch.ContainsAnyExcept(0.0));
                Doubles.AddScaled(curve, sign * coefficient * weight, scratch);
            }
        }

        return contributes;
    }

    internal readonly record struct Term(int Power, double Coefficient, Stencil Stencil);
}
