namespace FastTrr.Cli.Figures;

/// <summary>What an axis shows, and its unit if that is known.</summary>
internal sealed record AxisTitle(string Quantity, string Unit = "")
{
    public static AxisTitle OfTime(Result result) => new("t", Lettering.Shortened(result.Units.Time));

    /// <summary>χₙ is the observable's change per εⁿ, and ε may have a unit of its own.</summary>
    public static AxisTitle Of(Response response, Result result)
    {
        string unit = Lettering.Shortened(result.Units.Of(response.Observable));
        string power = response.Order == 1 ? "" : Numerals.Raised(response.Order);
        return new AxisTitle(Response.Symbol(response.Order), unit == "" ? "" : $"{unit} per ε{power}");
    }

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
}
