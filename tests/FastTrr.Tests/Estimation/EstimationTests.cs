using FastTrr.Estimation;
using static FastTrr.Estimation.Series;

namespace FastTrr.Tests.Estimation;

public class EstimationTests
{
    [Fact]
    public void TheSingleSumIsThePapersDoubleSum()
    {
        static double Binomial(int n, int k) => Factorial(n) / Factorial(k) / Factorial(n - k);
        for (int n = 1; n <= 10; n++)
        {
            // Eq. 7: the term with i + j = m multiplies the (n − m)-th derivative of ⟨(S′/2)^m O⟩.
            double[] doubleSum = new double[n + 1];
            for (int i = 1; i <= n; i += 2)
            {
                for (int j = 0; j <= n - i; j++)
                {
                    doubleSum[i + j] += 2 / Factorial(n) * Binomial(n, i) * Binomial(n - i, j) * Math.Pow(-1, j) / Math.Pow(2, i + j);
                }
            }

            Check.Close(Enumerable.Repeat(1.0, n), Enumerable.Range(1, n).Select(m => Recipe.Coefficient(n, m) / doubleSum[m]), 1e-13);
        }
    }

    [Fact]
    public void TheThirdDerivativeIsThePapersStencil()
    {
        var stencil = Stencil.Narrowest([-3, -2, -1, 0, 1, 2, 3], 3, 2);
        Assert.Equal([1, 2, 4, 5], stencil.Points.Select(point => point.Setup).Order());
        Check.Close([-0.5, 1, -1, 0.5], stencil.Points.OrderBy(point => point.Setup).Select(point => point.Weight), 1e-14);
    }

    [Fact]
    public void StencilsOnUnevenSetupsDifferentiatePolynomialsExactly()
    {
        var random = new Random(7);
        for (int trial = 0; trial < 200; trial++)
        {
            int derivative = random.Next(6), accuracy = 2 * random.Next(1, 3);
            double[] nodes = [.. Enumerable.Range(-5, 11).Select(k => k + (trial % 2 == 0 ? 0 : 0.6 * random.NextDouble()))];
            var stencil = Stencil.Narrowest(nodes, derivative, accuracy);
            Assert.True(stencil.Accuracy >= accuracy);
            for (int power = 0; power < derivative + accuracy; power++)
            {
                Assert.Equal(power == derivative ? Factorial(power) : 0, stencil.Points.Sum(point => point.Weight * Math.Pow(nodes[point.Setup], power)), 1e-7);
            }
        }
    }

    [Theory]
    [InlineData(Estimator.Trr, 1, 2, "0")]
    [InlineData(Estimator.Trr, 3, 2, "-1 0 1")]
    [InlineData(Estimator.Trr, 3, 4, "-2 -1 0 1 2")]
    [InlineData(Estimator.Conventional, 1, 2, "-1 1")]
    [InlineData(Estimator.Conventional, 3, 2, "-2 -1 0 1 2")]
    [InlineData(Estimator.Conventional, 8, 4, "-5 -4 -3 -2 -1 0 1 2 3 4 5")]
    [InlineData(Estimator.PathWeight, 8, 4, "0")]
    public void OnlyTheSetupsThatAreNeededArePlanned(Estimator estimator, int order, int accuracy, string setups)
    {
        var plan = Studies.Step.Where(run => run with { Estimators = [estimator], Order = order, Accuracy = accuracy, Epsilon = 1 }).Plan;
        Assert.Equal(setups, string.Join(' ', plan.Epsilons));
    }
}
