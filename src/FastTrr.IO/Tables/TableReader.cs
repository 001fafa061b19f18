using FastTrr.Input;

namespace FastTrr.IO.Tables;

/// <summary>A table that is read row by row, whatever file it comes from.</summary>
internal abstract class TableReader(string name) : IDisposable
{
    /// <summary>Whole numbers below this fit in a long.</summary>
    private const double LargestWholeId = 9e18;

    public string Name => name;

    /// <summary>What kind of file it is, as the user would call it.</summary>
    public abstract string Format { get; }

    public IReadOnlyList<string> Columns { get; protected set; } = [];

    /// <summary>False if the columns only have their default names.</summary>
    public bool HasHeadings { get; protected set; } = true;

    /// <summary>The column that holds the time if no heading says so.</summary>
    public virtual int? ImpliedTime => !HasHeadings && Columns.Count > 1 ? 0 : null;

    /// <summary>The current row's line in a text file, or its number in any other, from 1.</summary>
    public long Line { get; protected set; }

    /// <summary>A column's unit, or nothing.</summary>
    public virtual string UnitOf(int column) => column < 0 ? "" : Heading.UnitOf(Columns[column]);

    /// <summary>What a column counts, if the file says that it holds durations or timestamps.</summary>
    public virtual Ticks? TicksOf(int column) => null;

    /// <summary>A column's position, or −1 if it is absent. It is an error if two columns fit equally well.</summary>
    public int Find(string column) => Heading.Matches(Columns, column) switch
    {
        [] => -1,
        [int only] => only,
        int[] several => ChooseAmong(several, column),
    };

    public int Require(string column) => Require(column, advice: "");

    /// <summary>The advice ends the message if the column is absent.</summary>
    public int Require(string column, string advice)
    {
        int found = Find(column);
        if (found < 0)
        {
            string hint = Spelling.Hint(column, Columns);
            string stop = hint.EndsWith('?') ? "" : ".";
            string ending = advice == "" ? "" : $"{stop} {advice}";
            throw InputException.Because($"{Name}: there is no column {Spelling.Quote(column)}{hint}{ending}");
        }

        return found;
    }

    /// <summary>Gives the columns other names, one for each.</summary>
    public void Rename(IReadOnlyList<string> names)
    {
        Columns = names;
        HasHeadings = true;
    }

    public abstract bool MoveNext();

    /// <summary>Whether a cell of the current row is a name or is empty, and so no value.</summary>
    public virtual bool IsLabel(int column) => false;

    /// <summary>A finite number. Anything else is an error that names the line and the column.</summary>
    public abstract double Number(int column);

    /// <summary>A trajectory's id: a whole number as it is, and anything else hashed.</summary>
    public abstract long Id(int column);

    public InputException Fault(FormattableString cause) =>
        InputException.Because($"{Name}:{Line}: {FormattableString.Invariant(cause)}");

    public abstract void Dispose();

    /// <summary>The id that a cell with this text has.</summary>
    public static long IdOf(ReadOnlySpan<char> text)
    {
        if (long.TryParse(text, out long whole))
        {
            return whole;
        }

        // More digits than a long holds would be rounded, so that neighbouring ids became one.
        if (text.ContainsAnyExceptInRange('0', '9') && Text.Numbers.TryParsePlain(text, out double number))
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

    /// <summary>The column to read where a name fits several.</summary>
    protected virtual int ChooseAmong(int[] columns, string name)
    {
        string first = Spelling.Quote(Columns[columns[0]]);
        string second = Spelling.Quote(Columns[columns[1]]);
        if (first == second)
        {
            throw InputException.Because($"{Name}: there are two columns named {Spelling.Quote(name)}");
        }

        throw InputException.Because(
            $"{Name}: {Spelling.Quote(name)} fits two columns, {first} and {second};",
            $"give the whole heading, which in a formula stands between backticks");
    }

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
