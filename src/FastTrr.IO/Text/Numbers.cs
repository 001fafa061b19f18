using System.Globalization;
using System.Runtime.CompilerServices;
using csFastFloat;

namespace FastTrr.IO.Text;

/// <summary>Numbers as text. They are the same in every locale.</summary>
internal static class Numbers
{
    /// <summary>Well above the 24 characters that a double needs. Longer text goes to the runtime's parser.</summary>
    private const int LongestPlain = 39;

    /// <summary>Room for the largest double without an exponent, and still little enough for the stack.</summary>
    private const int Longest = 400;

    /// <summary>A plain decimal number, which is nearly every number in a large file.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool TryParsePlain(ReadOnlySpan<char> text, out double value)
    {
        if (text.Length is 0 or > LongestPlain || !char.IsAsciiDigit(text[^1]))
        {
            value = 0;
            return false;
        }

        return FastDoubleParser.TryParseDouble(text, out int used, out value) && used == text.Length;
    }

    /// <summary>Also Fortran's 1.0D-3, a typographic minus, nan and inf, and optionally a decimal comma.</summary>
    public static bool TryParse(ReadOnlySpan<char> text, bool decimalComma, out double value)
    {
        if (TryParsePlain(text, out value))
        {
            return true;
        }

        if (text.Length is 0 or > Longest)
        {
            return false;
        }

        Span<char> plain = stackalloc char[text.Length];
        for (int i = 0; i < text.Length; i++)
        {
            plain[i] = text[i] switch
            {
                'd' or 'D' => 'e',
                '−' or '–' => '-',
                ',' when decimalComma => '.',
                _ => text[i],
            };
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
        string digits = text.Replace("_", "");
        bool isNumber = decimal.TryParse(digits, NumberStyles.Float, CultureInfo.InvariantCulture, out decimal number);
        bool isWhole = isNumber && decimal.IsInteger(number);
        value = isWhole ? (Int128)number : 0;
        return isWhole;
    }

    /// <summary>The shortest text that reads back to the same bits.</summary>
    public static string Format(double value) => value.ToString("R", CultureInfo.InvariantCulture);
}
