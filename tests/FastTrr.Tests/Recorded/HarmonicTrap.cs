using static FastTrr.Estimation.Series;

namespace FastTrr.Tests.Recorded;

/// <summary>
/// A particle in a trap, dx = −k·x dt + √2 dW, whose stiffness steps from 1 to k = 1 + ε.
/// V = −x²/2 and the observable is x². Everything about it is known exactly.
/// </summary>
internal sealed class HarmonicTrap
{
    public const string Observable = "x2";

    /// <summary>The times at which it is recorded, evenly spaced from 0.</summary>
    public double[] Times { get; init; } = EvenTimes(step: 0.2, steps: 10);

    /// <summary>−1 records V with the wrong sign.</summary>
    public double SignOfPotential { get; init; } = 1;

    /// <summary>Anything but 1 starts it out of equilibrium.</summary>
    public double StartVariance { get; init; } = 1;

    /// <summary>A constant that is added to the observable.</summary>
    public double Offset { get; init; }

    public static double[] EvenTimes(double step, int steps) =>
        [.. Enumerable.Range(0, steps + 1).Select(i => step * i)];

    /// <summary>χₙ, from ⟨x²⟩ = 1 − ε/(1 + ε)·(1 − exp(−2t − 2εt)) expanded in ε.</summary>
    public static double Response(int order, double t)
    {
        double partialExponential = Enumerable.Range(0, order).Sum(j => Math.Pow(2 * t, j) / Factorial(j));
        return Math.Pow(-1, order) * (1 - Math.Exp(-2 * t) * partialExponential);
    }

    /// <summary>⟨S′^m x²⟩ with S′ = (x₀² − x²)/2, by Wick's theorem for the Gaussian pair x₀ and x.</summary>
    public static double Moment(double epsilon, int m, double t)
    {
        double k = 1 + epsilon;
        double covariance = Math.Exp(-k * t);
        double variance = 1 / k + (1 - 1 / k) * Math.Exp(-2 * k * t);

        // ⟨x₀^a x^b⟩: one factor is paired with each of the others in turn.
        double Wick(int a, int b) => (a, b) switch
        {
            _ when a < 0 || b < 0 => 0,
            (0, 0) => 1,
            (0, _) => (b - 1) * variance * Wick(0, b - 2),
            _ => (a - 1) * Wick(a - 2, b) + b * covariance * Wick(a - 1, b - 1),
        };

        double sum = 0;
        for (int j = 0; j <= m; j++)
        {
            double binomial = Factorial(m) / Factorial(j) / Factorial(m - j);
            sum += binomial * Math.Pow(-1, j) * Wick(2 * (m - j), 2 * j + 2);
        }

        return sum / Math.Pow(2, m);
    }

    /// <summary>χₙ at the recorded times.</summary>
    public double[] Response(int order) => [.. Times.Select(t => Response(order, t))];

    /// <summary>Trajectories that are stepped exactly. Recordings with one seed share their noise.</summary>
    public Recording Record(double epsilon, int trajectories, int seed = 1)
    {
        var random = new Random(seed);
        double k = 1 + epsilon;
        double decay = Math.Exp(-k * Times[1]);
        double kick = Math.Sqrt((1 - decay * decay) / k);
        double[,] potential = new double[trajectories, Times.Length];
        double[,] observed = new double[trajectories, Times.Length];
        for (int trajectory = 0; trajectory < trajectories; trajectory++)
        {
            double x = Math.Sqrt(StartVariance) * Normal(random);
            for (int time = 0; time < Times.Length; time++)
            {
                potential[trajectory, time] = -SignOfPotential * x * x / 2;
                observed[trajectory, time] = x * x + Offset;
                x = decay * x + kick * Normal(random);
            }
        }

        return new Recording(epsilon, potential, new Dictionary<string, double[,]> { [Observable] = observed });
    }

    /// <summary>The Box–Muller transform.</summary>
    public static double Normal(Random random)
    {
        double radius = Math.Sqrt(-2 * Math.Log(1 - random.NextDouble()));
        return radius * Math.Cos(Math.Tau * random.NextDouble());
    }
}
