using FastTrr.Input;

namespace FastTrr.IO.Matrices;

/// <summary>A square matrix from a file, as its entries other than zero.</summary>
internal sealed class Matrix
{
    public Matrix(string name, long rows, long columns)
    {
        CheckShape(name, rows, columns);
        Name = name;
        Size = (int)rows;
    }

    public string Name { get; }

    public int Size { get; }

    /// <summary>The states' names, if the file has them.</summary>
    public IReadOnlyList<string>? Labels { get; set; }

    public Dictionary<(int Row, int Column), double> Entries { get; } = [];

    public static void CheckShape(string name, long rows, long columns)
    {
        if (rows != columns)
        {
            throw InputException.Because(
                $"{name}: a rate matrix must be square, but this has {rows} rows and {columns} columns");
        }

        if (rows is < 2 or > Limits.States)
        {
            throw InputException.Because(
                $"{name}: a rate matrix needs from 2 to the limit of {Limits.States:N0} states, but this has {rows}");
        }
    }

    /// <summary>Entries at the same place add up, as in SciPy's coordinate format.</summary>
    public void Add(int row, int column, double value)
    {
        if (!double.IsFinite(value))
        {
            throw InputException.Because($"{Name}: the entry in row {row + 1}, column {column + 1} is not finite");
        }

        // A transition has an entry on each side of the diagonal.
        if (Entries.Count > 2 * Limits.Transitions + Size)
        {
            throw InputException.Because(
                $"{Name}: the matrix exceeds the limit of {Limits.Transitions:N0} transitions");
        }

        if (value != 0)
        {
            Entries[(row, column)] = Entries.GetValueOrDefault((row, column)) + value;
        }
    }
}
