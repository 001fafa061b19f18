namespace FastTrr.Protocols;

/// <summary>Polynomials on [−1, 1] as Chebyshev series.</summary>
internal static class Chebyshev
{
    /// <summary>The series that agrees with a function at <paramref name="count"/> interior nodes.</summary>
    public static double[] Fit(Func<double, double> function, int count)
    {
        double[] series = new double[count];
        for (int node = 0; node < count; node++)
        {
            double angle = (node + 0.5) / count, value = function(double.CosPi(angle));
            for (int k = 0; k < count; k++)
            {
                series[k] += value * double.CosPi(k * angle) * (k == 0 ? 1 : 2) / count;
            }
        }

        return series;
    }

    /// <summary>Drops the last terms while they are lost in rounding.</summary>
    public static double[] Trim(double[] series)
    {
        double noise = 2e-15 * series.Sum(Math.Abs);
        return series[..Math.Max(1, Array.FindLastIndex(series, term => Math.Abs(term) > noise) + 1)];
    }

    /// <summary>Clenshaw's recurrence.</summary>
    public static double Evaluate(ReadOnlySpan<double> series, double x)
    {
        double next = 0, afterNext = 0;
        for (int k = series.Length - 1; k > 0; k--)
        {
            (next, afterNext) = (series[k] - afterNext + 2 * x * next, next);
        }

        return series[0] - afterNext + x * next;
    }

    /// <summary>The integral from −1.</summary>
    public static double[] Integrate(double[] series)
    {
        double Term(int k) => k >= series.Length ? 0 : k == 0 ? 2 * series[0] : series[k];
        double[] integral = [0, .. Enumerable.Range(1, series.Length).Select(k => (Term(k - 1) - Term(k + 1)) / (2 * k))];
        integral[0] = -Evaluate(integral, -1);
        return integral;
    }

    /// <summary>Bounds on the values: the extremes of a grid, widened by what the curvature can add between its points.</summary>
    public static (double Min, double Max) Range(double[] series)
    {
        int steps = series.Length <= 2 ? 1 : 128;
        double min = double.PositiveInfinity, max = double.NegativeInfinity;
        for (int i = 0; i <= steps; i++)
        {
            double value = Evaluate(series, double.CosPi((double)i / steps));
            (min, max) = (Math.Min(min, value), Math.Max(max, value));
        }

        double margin = steps == 1 ? 0 : series.Select((term, k) => Math.Abs(term) * k * k).Sum() * Math.Pow(Math.PI / steps, 2) / 8;
        return (min - margin, max + margin);
    }
}
