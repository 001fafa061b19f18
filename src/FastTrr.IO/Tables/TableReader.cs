using System.Text.RegularExpressions;
using FastTrr.Input;

namespace FastTrr.IO.Tables;

/// <summary>A table that is read row by row, from text or from Parquet.</summary>
internal abstract partial class TableReader(string name) : IDisposable
{
    /// <summary>A longer heading is not searched for a unit, which could take quadratic time.</summary>
    private const int LongestHeading = 200;

    /// <summary>Whole numbers below this fit in a long.</summary>
    private const double LargestWholeId = 9e18;

    public string Name => name;

    public IReadOnlyList<string> Columns { get; protected set; } = [];

    /// <summary>The current row's line in a text file, or its number in a Parquet file, from 1.</summary>
    public long Line { get; protected set; }

    /// <summary>What the user should know about how the table was read.</summary>
    public List<string> Notices { get; protected set; } = [];

    /// <summary>A unit after a heading, as in "rate (1/s)" or "Time [ps]".</summary>
    [GeneratedRegex(@"\s+[\(\[][^,;|\t]*[\)\]]$")]
    private static partial Regex Unit { get; }

    /// <summary>
    /// A column's position: by its exact name, or else in any letter case and without a unit. −1 if it is absent.
    /// </summary>
    public static int Find(IReadOnlyList<string> columns, string column)
    {
        int found = Spelling.IndexOf(columns, column);
        return found >= 0 ? found : Spelling.IndexOf(columns.Select(WithoutUnit), column);
    }

    /// <summary>The unit in a column's heading, or nothing.</summary>
    public string UnitOf(int column) => column < 0 ? "" : Unit.Match(Columns[column]).Value.Trim();

    /// <summary>A column's position, or −1 if it is absent. It is an error if two columns fit equally well.</summary>
    public int Find(string column)
    {
        int found = Find(Columns, column);
        if (found < 0)
        {
            return found;
        }

        // Columns t and T can be told apart, but only by a name that is one of them exactly.
        string heading = Columns[found];
        var comparison = heading == column ? StringComparison.Ordinal : StringComparison.OrdinalIgnoreCase;
        if (Columns.Count(other => other.Equals(heading, comparison)) > 1)
        {
            throw InputException.Because($"{Name}: there are two columns named {Spelling.Quote(column)}");
        }

        return found;
    }

    public int Require(string column)
    {
        int found = Find(column);
        if (found < 0)
        {
            throw InputException.Because(
                $"{Name}: there is no column {Spelling.Quote(column)}{Spelling.Hint(column, Columns)}");
        }

        return found;
    }

    public abstract bool MoveNext();

    /// <summary>A finite number. Anything else is an error that names the line and the column.</summary>
    public abstract double Number(int column);

    /// <summary>A trajectory's id: a whole number as it is, and anything else hashed.</summary>
    public abstract long Id(int column);

    public InputException Fault(FormattableString cause) =>
        InputException.Because($"{Name}:{Line}: {FormattableString.Invariant(cause)}");

    public abstract void Dispose();

    protected static long IdOf(ReadOnlySpan<char> text)
    {
        if (long.TryParse(text, out long whole))
        {
            return whole;
        }

        if (Text.Numbers.TryParsePlain(text, out double number))
        {
            return IdOf(number);
        }

        return Hash(text);
    }

    protected static long IdOf(double number)
    {
        bool isWhole = double.IsInteger(number) && Math.Abs(number) < LargestWholeId;
        return isWhole ? (long)number : BitConverter.DoubleToInt64Bits(number);
    }

    protected InputException Missing(int column) =>
        Fault($"the value in column {Spelling.Quote(Columns[column])} is missing or not finite");

    private static string WithoutUnit(string heading) =>
        heading.Length > LongestHeading ? heading : Unit.Replace(heading, "");

    /// <summary>FNV-1a. Unlike the runtime's string hash, it is the same in every process.</summary>
    private static long Hash(ReadOnlySpan<char> text)
    {
        const ulong OffsetBasis = 0xcbf29ce484222325;
        const ulong Prime = 0x100000001b3;
        ulong hash = OffsetBasis;
        foreach (char letter in text)
        {
            hash = (hash ^ letter) * Prime;
        }

        return (long)hash;
    }
}
