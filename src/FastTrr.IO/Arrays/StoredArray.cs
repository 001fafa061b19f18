namespace FastTrr.IO.Arrays;

/// <summary>A rectangle of an array, in the order of its storage: values within a row lie side by side.</summary>
internal readonly record struct Tile(long FirstRow, int Rows, long FirstColumn, int Columns);

/// <summary>An array of numbers in a file, of one or two dimensions, from which any tile can be read.</summary>
internal abstract class StoredArray : IDisposable
{
    /// <summary>Deflate packs nothing but zeros a thousandfold. Measurements come nowhere near half of that.</summary>
    private const long HighestCompression = 500;

    /// <summary>So few bytes are read quickly, however well they were packed.</summary>
    private const long Harmless = 100_000_000;

    /// <param name="name">The file, and the array's name in it.</param>
    /// <param name="shape">As the user sees it.</param>
    /// <param name="type">Null if it holds no plain numbers.</param>
    /// <param name="isByColumns">Whether it is stored in Fortran's order.</param>
    protected StoredArray(string name, IReadOnlyList<long> shape, NumberType? type, bool isByColumns)
    {
        if (type is not { IsSupported: true })
        {
            throw InputException.Because($"{name}: the array must hold floats or integers of up to 64 bits");
        }

        if (shape.Count is not (1 or 2))
        {
            throw InputException.Because(
                $"{name}: the array has the shape ({string.Join(", ", shape)}), but must have one or two dimensions");
        }

        Name = name;
        Type = type.Value;
        IsByColumns = isByColumns;
        IsVector = shape.Count == 1;
        Rows = shape[0];
        Columns = IsVector ? 1 : shape[1];
    }

    public string Name { get; }

    /// <summary>What kind of file it is, as the user would call it.</summary>
    public abstract string Format { get; }

    public NumberType Type { get; }

    public bool IsVector { get; }

    /// <summary>Whether the rows of its tiles are the columns that the user sees.</summary>
    public bool IsByColumns { get; }

    public long Rows { get; }

    /// <summary>One for a vector.</summary>
    public long Columns { get; }

    /// <summary>What the values take, which a header may claim to be more than a long holds.</summary>
    protected double Bytes => (double)Rows * Columns * Type.Bytes;

    /// <summary>Fills the bytes with the tile's rows, one after another.</summary>
    public abstract void Read(Tile tile, Span<byte> bytes);

    public abstract void Dispose();

    /// <summary>Refuses what would take long to unpack and cannot be data.</summary>
    public static void CheckCompression(string name, double unpacked, long packed)
    {
        if (unpacked > Harmless && unpacked > (double)HighestCompression * packed)
        {
            throw InputException.Because(
                $"{name}: claims to unpack from {packed:N0} bytes to {unpacked:g3},",
                $"beyond the limit of {HighestCompression} times as many. If it is whole, save it uncompressed");
        }
    }
}
