using System.Runtime.CompilerServices;
using static FastTrr.Simd.Jit;

namespace FastTrr.Programs;

/// <summary>The pieces of memory that a program is run on.</summary>
internal enum Bank
{
    /// <summary>What is kept from one run of a program to the next: one setup's state.</summary>
    State,

    /// <summary>Random numbers, which all setups read.</summary>
    Noise,

    /// <summary>What one loop of a program hands to a later one.</summary>
    Scratch,

    /// <summary>Single numbers that hold for all lanes, such as h.</summary>
    Scalars,
}

/// <summary>
/// An array of quantities, each a row with a float for every lane. A float f stands for Origin + Unit·f.
/// </summary>
internal sealed class Rows(Bank bank, int first, int count)
{
    public Bank Bank => bank;

    /// <summary>The first row's position in its bank.</summary>
    public int First => first;

    public int Count => count;

    /// <summary>Scratch rows take the size of the first thing written to them. Until then they are all zero.</summary>
    public double Unit { get; set; }

    public double Origin { get; set; }

    /// <summary>Whether what was written may switch off another factor; see <see cref="Graph.IsSwitch"/>.</summary>
    public bool HoldsSwitch { get; set; }

    /// <summary>Whether the first lane stands for all, so that work on it is done only once.</summary>
    public bool IsUniform { get; init; } = bank == Bank.Scalars;

    /// <summary>The rows that the passes of a loop take in turn.</summary>
    public Selection this[int[] elements] => new(this, elements);

    /// <summary>The same row in every pass.</summary>
    public Selection this[int element] => new(this, [element]);

    public double ValueOf(float stored) => Origin + Unit * stored;

    [MethodImpl(Inline)]
    public float Stored(double value) => (float)((value - Origin) / Unit);
}

/// <summary>Which of some rows each pass of a loop takes. With no list, pass i takes row i, or the only one.</summary>
internal readonly record struct Selection(Rows Rows, int[]? Elements)
{
    public static implicit operator Selection(Rows rows) => new(rows, rows.Count == 1 ? [0] : null);

    /// <summary>A pass's row, by its position in the bank.</summary>
    public int RowOf(int pass)
    {
        if (Elements is null)
        {
            return Rows.First + pass;
        }

        return Rows.First + Elements[Elements.Length == 1 ? 0 : pass];
    }
}

/// <summary>Hands out the rows of one bank.</summary>
internal sealed class RowLayout(Bank bank)
{
    /// <summary>The rows handed out so far.</summary>
    public int Count { get; private set; }

    public Rows Add(int count, double unit = 1, double origin = 0)
    {
        var rows = new Rows(bank, Count, count) { Unit = unit, Origin = origin };
        Count += count;
        return rows;
    }

    /// <summary>A row that is filled with one number, and that no program writes.</summary>
    public Rows AddUniform(double unit)
    {
        var row = new Rows(bank, Count, count: 1) { Unit = unit, IsUniform = true };
        Count++;
        return row;
    }
}
