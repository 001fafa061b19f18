using System.Globalization;

namespace FastTrr.Input;

/// <summary>Makes round numbers of what is chosen for the user, so that they can be read, and typed again.</summary>
internal static class Digits
{
    public static double Round(double value, int significant) =>
        double.Parse(value.ToString($"g{significant}", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);
}
