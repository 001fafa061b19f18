using System.Globalization;
using FastTrr.Input;
using FastTrr.IO.Text;

namespace FastTrr.IO.Toml;

/// <summary>A TOML value that knows where it was written, so that every complaint about it can say so.</summary>
/// <param name="Value">A string, long, double, bool, list of nodes, or <see cref="Section"/>.</param>
/// <param name="Key">Its dotted key.</param>
/// <param name="Source">The file, or the option that gave it.</param>
/// <param name="Line">The line, or 0 for an option.</param>
internal sealed record Node(object Value, string Key = "", string Source = "", int Line = 0)
{
    public string Place => Line > 0 ? $"{Source}:{Line}: {Key}" : Source;

    public InputException Fault(FormattableString cause) =>
        InputException.Because($"{Place}: {FormattableString.Invariant(cause)}");

    public Section AsSection() => Value as Section ?? throw Expected("a table");

    public List<Node> AsList() => Value as List<Node> ?? throw Expected("a list in [ ]");

    /// <summary>A list, or one text with commas between the items, as an option gives it.</summary>
    public IEnumerable<Node> AsItems() => Value switch
    {
        List<Node> list => list,
        string text => text.Split(',', StringSplitOptions.TrimEntries).Select(item => this with { Value = item }),
        _ => [this],
    };

    /// <summary>A number stands for itself, so that states may be numbered and a protocol may be plain 1.</summary>
    public string AsText() => Value switch
    {
        string text => text,
        long or double => Convert.ToString(Value, CultureInfo.InvariantCulture)!,
        _ => throw Expected("text in quotes"),
    };

    public double AsNumber() => Value switch
    {
        double number => number,
        long whole => whole,
        string text when TryParseNumber(text, out double number) => number,
        _ => throw Expected("a number such as 0.5"),
    };

    public long AsCount() => (long)AsWhole(long.MinValue, long.MaxValue);

    public int AsInt() => (int)AsWhole(int.MinValue, int.MaxValue);

    /// <summary>Any 64 bits, signed or not.</summary>
    public ulong AsBits() => unchecked((ulong)AsWhole(long.MinValue, ulong.MaxValue));

    /// <summary>An option gives its value as text.</summary>
    public bool AsFlag() => Value switch
    {
        bool flag => flag,
        string text when bool.TryParse(text, out bool flag) => flag,
        _ => throw Expected("true or false"),
    };

    public T AsKeyword<T>()
        where T : struct, Enum
    {
        try
        {
            return Keyword.Parse<T>(AsText(), Key);
        }
        catch (InputException fault) when (fault.Key is not null)
        {
            throw Fault($"{fault.Cause}");
        }
    }

    private static bool TryParseNumber(string text, out double number) =>
        Numbers.TryParse(text.Replace("_", ""), decimalComma: false, out number);

    private Int128 AsWhole(Int128 least, Int128 most)
    {
        bool mayBeNumber = Value is long or double or string;
        if (!mayBeNumber || !Numbers.TryParseWhole(AsText(), out var whole) || whole < least || whole > most)
        {
            throw Expected("a whole number within range, such as 100 or 1e8");
        }

        return whole;
    }

    private InputException Expected(string what)
    {
        string found = Value switch
        {
            Section => "a table",
            List<Node> => "a list",
            true => "true",
            false => "false",
            _ => Spelling.Quote(AsText()),
        };
        return Fault($"expected {what}, but found {found}");
    }
}
