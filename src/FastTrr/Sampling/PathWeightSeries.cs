using FastTrr.Programs;

namespace FastTrr.Sampling;

/// <summary>What the path-weight estimator multiplies O − ⟨O⟩ with, for every kind of system.</summary>
internal static class PathWeightSeries
{
    /// <summary>The coefficients of ε, ε², … in e^L (1 − e^(−εS′)), for an undriven path.</summary>
    /// <param name="entropy">S′.</param>
    /// <param name="logWeight">The coefficients of ε, ε², … in L. The result has one more.</param>
    public static Term[] Of(Term entropy, IReadOnlyList<Term> logWeight)
    {
        Term[] weight = ExponentialOf(logWeight);
        Term[] reversal = ExponentialOf([-entropy, .. new Term[logWeight.Count]]);
        var coefficients = new Term[weight.Length];
        for (int order = 1; order <= coefficients.Length; order++)
        {
            for (int power = 1; power <= order; power++)
            {
                coefficients[order - 1] -= reversal[power] * weight[order - power];
            }
        }

        return coefficients;
    }

    /// <summary>The series of e^f from the power 0, given that of f from the power 1, by (e^f)′ = f′·e^f.</summary>
    private static Term[] ExponentialOf(IReadOnlyList<Term> exponent)
    {
        var series = new Term[exponent.Count + 1];
        series[0] = 1;
        for (int power = 1; power < series.Length; power++)
        {
            for (int inner = 1; inner <= power; inner++)
            {
                series[power] += inner * exponent[inner - 1] * series[power - inner] / power;
            }
        }

        return series;
    }
}
