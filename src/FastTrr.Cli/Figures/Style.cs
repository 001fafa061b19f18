using System.Globalization;
using OxyPlot;

namespace FastTrr.Cli.Figures;

/// <summary>The colours and labels that all figures share. The colours are Okabe and Ito's, which colour-blind readers can tell apart.</summary>
internal static class Style
{
    public const string Font = "Helvetica, Arial, sans-serif";
    public const double FontSize = 13;

    public static OxyColor Colour(Estimator estimator) => OxyColor.Parse(estimator switch
    {
        Estimator.Trr => "#D55E00",
        Estimator.Conventional => "#0072B2",
        Estimator.PathWeight => "#009E73",
        _ => "#000000",
    });

    public static MarkerType Marker(Estimator estimator) =>
        estimator switch { Estimator.Trr => MarkerType.Circle, Estimator.Conventional => MarkerType.Square, _ => MarkerType.Triangle };

    public static string Name(Estimator estimator) =>
        estimator switch { Estimator.Trr => "TRR", Estimator.Conventional => "conventional", Estimator.PathWeight => "path weight", _ => "exact" };

    public static string PowerOfTen(int exponent) =>
        "10" + string.Concat(exponent.ToString(CultureInfo.InvariantCulture).Select(c => c == '-' ? '⁻' : "⁰¹²³⁴⁵⁶⁷⁸⁹"[c - '0']));

    public static string Plain(double value, int? decimals = null) =>
        (Math.Round(value, 10) + 0.0).ToString(decimals is null ? "0.##########" : $"F{decimals}", CultureInfo.InvariantCulture).Replace('-', '−');

    /// <summary>0.05, 2000, 10⁸ or 2.5×10⁶.</summary>
    public static string Number(double value)
    {
        int exponent = (int)Math.Floor(Math.Log10(Math.Abs(value)) + 1e-9);
        return value == 0 || exponent is >= -2 and <= 3 ? Plain(double.Parse(value.ToString("G4", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture))
            : Plain(Math.Round(value / Math.Pow(10, exponent), 2)) is var mantissa && mantissa == "1" ? PowerOfTen(exponent)
            : $"{mantissa}×{PowerOfTen(exponent)}";
    }

    /// <summary>A file name for each observable. Users' names may hold anything, and may differ only in letter case.</summary>
    public static IEnumerable<(string Observable, string File)> FileNames(string prefix, IEnumerable<string> observables)
    {
        HashSet<string> taken = new(StringComparer.OrdinalIgnoreCase);
        foreach (string observable in observables.Distinct())
        {
            string name = string.Concat(observable.Take(60).Select(c => char.IsLetterOrDigit(c) || c is '-' or '_' ? c : '_'));
            yield return (observable, Enumerable.Range(1, int.MaxValue).Select(i => $"{prefix}-{name}{(i > 1 ? $"-{i}" : "")}.svg").First(taken.Add));
        }
    }
}
