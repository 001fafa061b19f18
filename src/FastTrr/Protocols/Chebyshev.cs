using System.Runtime.CompilerServices;

namespace FastTrr.Protocols;

/// <summary>Polynomials on [−1, 1] as Chebyshev series.</summary>
internal static class Chebyshev
{
    /// <summary>A term below this share of all the terms together is rounding noise from the fit.</summary>
    private const double Rounding = 2e-15;

    /// <summary>The steps of the grid on which a curved polynomial's extremes are sought.</summary>
    private const int GridSteps = 128;

    /// <summary>The series that agrees with a function at <paramref name="count"/> interior nodes.</summary>
    public static double[] Fit(Func<double, double> function, int count)
    {
        double[] series = new double[count];
        for (int node = 0; node < count; node++)
        {
            double angle = (node + 0.5) / count;
            double value = function(double.CosPi(angle));
            for (int k = 0; k < count; k++)
            {
                int weight = k == 0 ? 1 : 2;
                series[k] += value * double.CosPi(k * angle) * weight / count;
            }
        }

        return series;
    }

    /// <summary>Drops the last terms while they are lost in rounding.</summary>
    public static double[] Trim(double[] series)
    {
        double noise = Rounding * series.Sum(Math.Abs);
        int lastKept = Array.FindLastIndex(series, term => Math.Abs(term) > noise);
        return series[..Math.Max(1, lastKept + 1)];
    }

    /// <summary>Clenshaw's recurrence.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Evaluate(ReadOnlySpan<double> series, double x)
    {
        double next = 0;
        double afterNext = 0;
        for (int k = series.Length - 1; k > 0; k--)
        {
            double current = series[k] - afterNext + 2 * x * next;
            afterNext = next;
            next = current;
        }

        return series[0] - afterNext + x * next;
    }

    /// <summary>The integral from −1.</summary>
    public static double[] Integrate(double[] series)
    {
        double Term(int k) => k < series.Length ? series[k] : 0;

        // ∫Tₖ = Tₖ₊₁/(2k + 2) − Tₖ₋₁/(2k − 2), except that ∫T₀ = T₁ has twice the weight.
        double[] integral = new double[series.Length + 1];
        for (int k = 1; k < integral.Length; k++)
        {
            double below = k == 1 ? 2 * Term(0) : Term(k - 1);
            integral[k] = (below - Term(k + 1)) / (2 * k);
        }

        integral[0] = -Evaluate(integral, -1);
        return integral;
    }

    /// <summary>
    /// Bounds on the values: the extremes of a grid, widened by what the curvature can add between its points.
    /// </summary>
    public static (double Min, double Max) Range(double[] series)
    {
        bool isStraight = series.Length <= 2;
        int steps = isStraight ? 1 : GridSteps;
        double min = double.PositiveInfinity;
        double max = double.NegativeInfinity;
        for (int i = 0; i <= steps; i++)
        {
            double value = Evaluate(series, double.CosPi((double)i / steps));
            min = Math.Min(min, value);
            max = Math.Max(max, value);
        }

        double margin = isStraight ? 0 : LargestBulge(series, spacing: Math.PI / steps);
        return (min - margin, max + margin);
    }

    /// <summary>
    /// How far the polynomial can leave the chord between two values of θ, where x = cos θ.
    /// Tₖ is cos kθ, so its second derivative in θ is at most k².
    /// </summary>
    private static double LargestBulge(double[] series, double spacing)
    {
        double curvature = series.Select((term, k) => Math.Abs(term) * k * k).Sum();
        return curvature * Math.Pow(spacing, 2) / 8;
    }
}
