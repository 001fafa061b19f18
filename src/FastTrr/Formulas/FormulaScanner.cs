using System.Globalization;
using System.Text.RegularExpressions;
using FastTrr.Input;

namespace FastTrr.Formulas;

/// <summary>Reads the symbols, numbers and names of a formula from left to right.</summary>
/// <param name="text">The formula.</param>
/// <param name="key">The key that holds it, for messages.</param>
internal sealed partial class FormulaScanner(string text, string key)
{
    private int position;

    /// <summary>Fortran writes the exponent with a D.</summary>
    [GeneratedRegex(@"\G([0-9]+\.?[0-9]*|\.[0-9]+)([eEdD][+-]?[0-9]+)?")]
    private static partial Regex NumberPattern { get; }

    /// <summary>Names such as d1.x and c_msd[4] stand as they are; any other goes between backticks.</summary>
    [GeneratedRegex(@"\G(`[^`]+`|[\p{L}_][\w.]*(\[[0-9]+\])*)")]
    private static partial Regex NamePattern { get; }

    [GeneratedRegex(@"\G(`[^`]+`|[\p{L}_]\w*)")]
    private static partial Regex PlainNamePattern { get; }

    /// <summary>How many characters have been read.</summary>
    public int Position => position;

    /// <summary>Moves past a symbol if it comes next.</summary>
    public bool Take(string symbol)
    {
        SkipSpace();
        if (!text.AsSpan(position).StartsWith(symbol, StringComparison.Ordinal))
        {
            return false;
        }

        position += symbol.Length;
        return true;
    }

    /// <summary>A hyphen, or the minus sign of text that was copied from a paper.</summary>
    public bool TakeMinus() => Take("-") || Take("−");

    /// <summary>Null if something else comes next.</summary>
    public double? TakeNumber()
    {
        string? number = Take(NumberPattern);
        if (number is null)
        {
            return null;
        }

        return double.Parse(number.Replace('d', 'e').Replace('D', 'e'), CultureInfo.InvariantCulture);
    }

    /// <summary>A name with its backticks, or null if something else comes next.</summary>
    public string? TakeName() => Take(NamePattern);

    /// <summary>The same without dots and brackets.</summary>
    public string? TakePlainName() => Take(PlainNamePattern);

    public void Expect(string symbol)
    {
        if (!Take(symbol))
        {
            throw Fault($"expected '{symbol}'");
        }
    }

    public void ExpectEnd()
    {
        SkipSpace();
        if (position == text.Length)
        {
            return;
        }

        throw text[position] == ','
            ? Fault("unexpected ',' (decimals take a point)")
            : Fault("expected an operator such as '*' (a name with spaces goes in backticks)");
    }

    /// <summary>An error that points at the place where reading has got to.</summary>
    public InputException Fault(string cause) =>
        InputException.At(key, $"{cause} at character {position + 1} of {Spelling.Quote(text)}");

    private string? Take(Regex pattern)
    {
        SkipSpace();
        Match match = pattern.Match(text, position);
        position += match.Length;
        return match.Success ? match.Value : null;
    }

    private void SkipSpace()
    {
        while (position < text.Length && char.IsWhiteSpace(text[position]))
        {
            position++;
        }
    }
}
