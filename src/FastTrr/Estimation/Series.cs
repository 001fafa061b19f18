namespace FastTrr.Estimation;

/// <summary>Power series, cut off after a fixed number of terms.</summary>
internal static class Series
{
    public static double Factorial(int n) => n < 2 ? 1 : n * Factorial(n - 1);

    /// <summary>The coefficients of log f(z), where f(0) is positive.</summary>
    public static double[] Log(double[] f)
    {
        // From f · (log f)′ = f′.
        double[] log = [Math.Log(f[0]), .. new double[f.Length - 1]];
        for (int n = 1; n < f.Length; n++)
        {
            log[n] = (f[n] - Enumerable.Range(1, n - 1).Sum(k => k * log[k] * f[n - k]) / n) / f[0];
        }

        return log;
    }
}
