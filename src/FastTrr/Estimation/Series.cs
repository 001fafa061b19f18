namespace FastTrr.Estimation;

/// <summary>Power series, cut off after a fixed number of terms.</summary>
internal static class Series
{
    public static double Factorial(int n) => n < 2 ? 1 : n * Factorial(n - 1);

    /// <summary>The coefficients of log f(z), where f(0) is positive.</summary>
    public static double[] Log(double[] f)
    {
        double[] log = new double[f.Length];
        log[0] = Math.Log(f[0]);
        for (int n = 1; n < f.Length; n++)
        {
            // The terms in zⁿ⁻¹ of f · (log f)′ = f′, solved for the one coefficient that is not yet known.
            double known = 0;
            for (int k = 1; k < n; k++)
            {
                known += k * log[k] * f[n - k];
            }

            log[n] = (f[n] - known / n) / f[0];
        }

        return log;
    }
}
