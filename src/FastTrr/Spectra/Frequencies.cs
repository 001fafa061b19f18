using FastTrr.Input;

namespace FastTrr.Spectra;

/// <summary>Lists of angular frequencies.</summary>
internal static class Frequencies
{
    public const string Key = "omega";

    /// <summary>In rising order, and each once.</summary>
    /// <exception cref="InputException">There are none or too many, or one is not positive.</exception>
    public static double[] Checked(IEnumerable<double> omegas)
    {
        double[] given = [.. omegas.Take(Limits.Frequencies + 1)];
        if (given.Length is 0 or > Limits.Frequencies)
        {
            throw InputException.At(Key, $"give from 1 to the limit of {Limits.Frequencies:N0} frequencies");
        }

        foreach (double omega in given)
        {
            Require.Positive(Key, omega);
        }

        return [.. given.Distinct().Order()];
    }

    /// <summary>Evenly spaced in the logarithm, with both ends.</summary>
    public static double[] Logarithmic(double first, double last, int count)
    {
        double At(int index) => first * Math.Pow(last / first, index / (count - 1.0));

        return [first, .. Enumerable.Range(1, count - 2).Select(At).Select(Rounded), last];
    }

    /// <summary>Makes 0.1 of 0.10000000000000002, so that a table can be searched for it.</summary>
    public static double Rounded(double omega) => Digits.Round(omega, significant: 12);
}
