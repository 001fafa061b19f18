using System.Globalization;
using System.Runtime.CompilerServices;
using csFastFloat;

namespace FastTrr.IO.Text;

/// <summary>Numbers as text. They are the same in every locale.</summary>
internal static class Numbers
{
    /// <summary>A plain decimal number, which is nearly every number in a large file.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool TryParsePlain(ReadOnlySpan<char> text, out double value)
    {
        value = 0;
        return text.Length is > 0 and < 40 && char.IsAsciiDigit(text[^1]) && FastDoubleParser.TryParseDouble(text, out int used, out value) && used == text.Length;
    }

    /// <summary>Also Fortran's 1.0D-3, a typographic minus, nan and inf, and optionally a decimal comma.</summary>
    public static bool TryParse(ReadOnlySpan<char> text, bool decimalComma, out double value)
    {
        if (TryParsePlain(text, out value) || text.Length is 0 or > 400)
        {
            return text.Length is > 0 and <= 400;
        }

        Span<char> plain = stackalloc char[text.Length];
        for (int i = 0; i < text.Length; i++)
        {
            plain[i] = text[i] switch { 'd' or 'D' => 'e', '−' or '–' => '-', ',' when decimalComma => '.', var other => other };
        }

        if (plain.TrimStart("+-").Equals("inf", StringComparison.OrdinalIgnoreCase))
        {
            value = plain[0] == '-' ? double.NegativeInfinity : double.PositiveInfinity;
            return true;
        }

        return double.TryParse(plain, NumberStyles.Float, CultureInfo.InvariantCulture, out value);
    }

    /// <summary>A whole number, exactly: 1e8, 100_000_000 or 100000000.</summary>
    public static bool TryParseWhole(string text, out Int128 value)
    {
        bool whole = decimal.TryParse(text.Replace("_", ""), NumberStyles.Float, CultureInfo.InvariantCulture, out decimal number) && decimal.IsInteger(number);
        value = whole ? (Int128)number : 0;
        return whole;
    }

    /// <summary>The shortest text that reads back to the same bits.</summary>
    public static string Format(double value) => value.ToString("R", CultureInfo.InvariantCulture);
}
