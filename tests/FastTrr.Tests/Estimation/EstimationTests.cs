using FastTrr.Estimation;
using static FastTrr.Estimation.Series;

namespace FastTrr.Tests.Estimation;

/// <summary>The coefficients and stencils that turn moments into responses.</summary>
public class EstimationTests
{
    [Fact]
    public void TheSingleSumIsThePapersDoubleSum()
    {
        for (int order = 1; order <= 10; order++)
        {
            double[] doubleSum = DoubleSumByPower(order);
            for (int power = 1; power <= order; power++)
            {
                double ratio = Recipe.Coefficient(order, power) / doubleSum[power];
                Assert.Equal(1, ratio, tolerance: 1e-13);
            }
        }
    }

    [Fact]
    public void TheThirdDerivativeIsThePapersStencil()
    {
        double[] epsilons = [-3, -2, -1, 0, 1, 2, 3];

        var stencil = Stencil.Narrowest(epsilons, derivative: 3, accuracy: 2);

        var points = stencil.Points.OrderBy(point => point.Setup).ToList();
        Assert.Equal([-2, -1, 1, 2], points.Select(point => epsilons[point.Setup]));
        Check.Close([-0.5, 1, -1, 0.5], points.Select(point => point.Weight), tolerance: 1e-14);
    }

    [Fact]
    public void StencilsOnEvenAndUnevenSetupsDifferentiatePolynomialsExactly()
    {
        var random = new Random(7);
        for (int trial = 0; trial < 200; trial++)
        {
            int derivative = random.Next(6);
            int accuracy = 2 * random.Next(1, 3);
            bool isEven = trial % 2 == 0;
            double Shift() => isEven ? 0 : 0.6 * random.NextDouble();
            double[] epsilons = [.. Enumerable.Range(-5, 11).Select(k => k + Shift())];

            var stencil = Stencil.Narrowest(epsilons, derivative, accuracy);

            Assert.True(stencil.Accuracy >= accuracy);
            for (int power = 0; power < derivative + accuracy; power++)
            {
                double exact = power == derivative ? Factorial(power) : 0;
                double estimate = stencil.Points.Sum(point => point.Weight * Math.Pow(epsilons[point.Setup], power));
                Assert.Equal(exact, estimate, tolerance: 1e-7);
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
        var study = Studies.Step.Where(run => run with
        {
            Estimators = [estimator],
            Order = order,
            Accuracy = accuracy,
            Epsilon = 1,
        });

        Assert.Equal(setups, string.Join(' ', study.Plan.Epsilons));
    }

    /// <summary>Eq. 7: the term with i + j = m multiplies the (n − m)-th derivative of ⟨(S′/2)^m O⟩.</summary>
    private static double[] DoubleSumByPower(int n)
    {
        double[] byPower = new double[n + 1];
        for (int i = 1; i <= n; i += 2)
        {
            for (int j = 0; j <= n - i; j++)
            {
                double term = 2 / Factorial(n) * Binomial(n, i) * Binomial(n - i, j) * Math.Pow(-1, j);
                byPower[i + j] += term / Math.Pow(2, i + j);
            }
        }

        return byPower;
    }

    private static double Binomial(int n, int k) => Factorial(n) / Factorial(k) / Factorial(n - k);
}
