using FastTrr.Estimation;
using FastTrr.Settings;

namespace FastTrr.Cli.Figures;

/// <summary>What an axis shows, and its unit if that is known.</summary>
internal sealed record AxisTitle(string Quantity, string Unit = "")
{
    public static AxisTitle OfTime(Result result) => new("t", Lettering.Shortened(result.Units.Time));

    public static AxisTitle OfFrequency(Units units) =>
        new("ω", units.Time == "" ? "" : $"rad/{Lettering.Shortened(units.Time)}");

    public static AxisTitle Of(Response response, Result result) =>
        new(Notation.Chi(response.Order), UnitOfResponse(result.Units.Of(response.Observable), response.Order));

    public static AxisTitle Of(Harmonic harmonic, Units units) => new(
        Notation.Chi(harmonic.Order, harmonic.Multiple), UnitOfResponse(units.Of(harmonic.Observable), harmonic.Order));

    /// <summary>For an axis that counts in a power of ten: "χ₃ / 10⁻⁴", "t (ms)" or "t (10⁴ ms)".</summary>
    public string Scaled(int exponent)
    {
        string factor = exponent == 0 ? "" : Numerals.PowerOfTen(exponent);
        if (Unit != "")
        {
            return $"{Quantity} ({$"{factor} {Unit}".TrimStart()})";
        }

        return exponent == 0 ? Quantity : $"{Quantity} / {factor}";
    }

    /// <summary>χₙ is the observable's change per εⁿ, and ε may have a unit of its own.</summary>
    private static string UnitOfResponse(string ofObservable, int order)
    {
        string power = order == 1 ? "" : Numerals.Raised(order);
        return ofObservable == "" ? "" : $"{Lettering.Shortened(ofObservable)} per ε{power}";
    }
}
