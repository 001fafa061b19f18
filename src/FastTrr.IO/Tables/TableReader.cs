using System.Text.RegularExpressions;
using FastTrr.Input;

namespace FastTrr.IO.Tables;

/// <summary>A table that is read row by row, from text or from Parquet.</summary>
internal abstract partial class TableReader(string name) : IDisposable
{
    public string Name => name;

    public IReadOnlyList<string> Columns { get; protected set; } = [];

    /// <summary>The current row's line in a text file, or its number in a Parquet file, from 1.</summary>
    public long Line { get; protected set; }

    /// <summary>A unit after a heading, as in "rate (1/s)" or "Time [ps]".</summary>
    [GeneratedRegex(@"\s+[\(\[][^,;|\t]*[\)\]]$")]
    private static partial Regex Unit { get; }

    /// <summary>A column's position: by its exact name, or else in any letter case and without a unit. −1 if it is absent.</summary>
    public static int Find(IReadOnlyList<string> columns, string column) =>
        Spelling.IndexOf(columns, column) is >= 0 and int found ? found : Spelling.IndexOf(columns.Select(name => name.Length > 200 ? name : Unit.Replace(name, "")), column);

    /// <summary>The unit in a column's heading, or nothing.</summary>
    public string UnitOf(int column) => column < 0 ? "" : Unit.Match(Columns[column]).Value.Trim();

    public int Find(string column)
    {
        int found = Find(Columns, column);
        var comparison = found >= 0 && Columns[found] == column ? StringComparison.Ordinal : StringComparison.OrdinalIgnoreCase;
        return found < 0 || Columns.Count(name => name.Equals(Columns[found], comparison)) == 1
            ? found
            : throw InputException.Because($"{Name}: there are two columns named {Spelling.Quote(column)}");
    }

    public int Require(string column) => Find(column) is >= 0 and int found
        ? found
        : throw InputException.Because($"{Name}: there is no column {Spelling.Quote(column)}{Spelling.Hint(column, Columns)}");

    public abstract bool MoveNext();

    /// <summary>A finite number. Anything else is an error that names the line and the column.</summary>
    public abstract double Number(int column);

    /// <summary>A trajectory's id: a whole number as it is, and anything else hashed.</summary>
    public abstract long Id(int column);

    public InputException Fault(FormattableString cause) => InputException.Because($"{Name}:{Line}: {FormattableString.Invariant(cause)}");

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

        // FNV-1a: unlike the runtime's string hash, it is the same in every process.
        ulong hash = 0xcbf29ce484222325;
        foreach (char letter in text)
        {
            hash = (hash ^ letter) * 0x100000001b3;
        }

        return (long)hash;
    }

    protected static long IdOf(double number) => double.IsInteger(number) && Math.Abs(number) < 9e18 ? (long)number : BitConverter.DoubleToInt64Bits(number);

    protected InputException Missing(int column) => Fault($"the value in column {Spelling.Quote(Columns[column])} is missing or not finite");
}
