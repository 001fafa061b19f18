using System.Globalization;
using FastTrr.Estimation;
using FastTrr.Input;

namespace FastTrr.Cli.Figures;

/// <summary>Numbers as a journal prints them, with a true minus sign and raised exponents.</summary>
internal static class Numerals
{
    public static string PowerOfTen(int exponent) => "10" + Raised(exponent);

    public static string Raised(int exponent) =>
        string.Concat(exponent.ToString(CultureInfo.InvariantCulture).Select(Raised));

    public static string Fixed(double value, int decimals) => Format(value, $"F{decimals}");

    /// <summary>0.05, 2000, 10⁸ or 2.5×10⁶.</summary>
    public static string Compact(double value)
    {
        // The logarithm of a power of ten may fall just short of the whole number.
        const double Rounding = 1e-9;
        int exponent = (int)Math.Floor(Math.Log10(Math.Abs(value)) + Rounding);
        bool isShortWrittenOut = value == 0 || exponent is >= -2 and <= 3;
        if (isShortWrittenOut)
        {
            return WithoutTrailingZeros(Digits.Round(value, significant: 4));
        }

        string mantissa = WithoutTrailingZeros(Math.Round(value / Math.Pow(10, exponent), 2));
        return mantissa == "1" ? PowerOfTen(exponent) : $"{mantissa}×{PowerOfTen(exponent)}";
    }

    private static char Raised(char character) => character == '-' ? '⁻' : Notation.Superscript(character);

    private static string WithoutTrailingZeros(double value) => Format(value, "0.##########");

    private static string Format(double value, string format)
    {
        // A tick at zero may lie at −10⁻¹⁷. Rounding makes that −0, and adding 0 drops the sign.
        double rounded = Math.Round(value, 10) + 0.0;
        return rounded.ToString(format, CultureInfo.InvariantCulture).Replace('-', '−');
    }
}
