using System.Collections;
using System.Runtime.CompilerServices;
using FastTrr.IO.Tables;

namespace FastTrr.IO.Arrays;

/// <summary>
/// An array, or its transpose, as a table without headings. It holds one tile at a time: as many whole rows as fit, or
/// else a piece of one.
/// </summary>
internal sealed class ArrayTable : TableReader
{
    /// <summary>
    /// Reading across the order of storage goes through the whole file for each tile, so those tiles are large.
    /// </summary>
    private const int BytesAcrossStorage = 32_000_000;

    private const int BytesAlongStorage = 4_000_000;

    private readonly StoredArray array;
    private readonly NumberType type;
    private readonly bool isTransposed;
    private readonly bool isAcrossStorage;
    private readonly long rows;
    private readonly int valuesPerTile;
    private readonly byte[] bytes;

    // The tile that is held, in this table's rows and columns, and the bytes from one of its values to the next.
    private Tile held;
    private int rowStride;
    private int columnStride;

    /// <param name="array">Which this table then owns.</param>
    /// <param name="isTransposed">Whether the table's rows are the array's columns.</param>
    /// <param name="tileBytes">In place of the usual size of a tile.</param>
    public ArrayTable(StoredArray array, bool isTransposed, int? tileBytes = null)
        : base(array.Name)
    {
        long columns = isTransposed ? array.Rows : array.Columns;
        if (columns is 0 or > int.MaxValue)
        {
            throw InputException.Because(
                $"{Name}: needs from 1 to {int.MaxValue:N0} values in a row or trajectory, but has {columns:N0}");
        }

        this.array = array;
        this.isTransposed = isTransposed;
        type = array.Type;
        rows = isTransposed ? array.Columns : array.Rows;
        isAcrossStorage = isTransposed != array.IsByColumns;
        tileBytes ??= isAcrossStorage ? BytesAcrossStorage : BytesAlongStorage;
        valuesPerTile = (int)Math.Min(tileBytes.Value / type.Bytes, rows * columns);
        bytes = new byte[valuesPerTile * type.Bytes];
        Columns = new DefaultNames((int)columns);
        HasHeadings = false;
    }

    public override string Format => array.Format;

    public override bool MoveNext()
    {
        if (Line == rows)
        {
            return false;
        }

        Line++;
        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override double Number(int column)
    {
        long row = Line - 1;
        if (row >= held.FirstRow + held.Rows || (ulong)(column - held.FirstColumn) >= (ulong)held.Columns)
        {
            Load(row, column);
        }

        long offset = (row - held.FirstRow) * rowStride + (column - held.FirstColumn) * columnStride;
        double value = type.Decode(bytes.AsSpan((int)offset));
        if (!double.IsFinite(value))
        {
            throw NotFinite(row, column);
        }

        return value;
    }

    public override long Id(int column) => IdOf(Number(column));

    public override void Dispose() => array.Dispose();

    private void Load(long row, int column)
    {
        int width = Columns.Count;
        held = width <= valuesPerTile
            ? new Tile(row, (int)Math.Min(valuesPerTile / width, rows - row), FirstColumn: 0, width)
            : new Tile(row, Rows: 1, column, Math.Min(valuesPerTile, width - column));
        rowStride = type.Bytes * (isAcrossStorage ? 1 : held.Columns);
        columnStride = type.Bytes * (isAcrossStorage ? held.Rows : 1);
        Tile stored = isAcrossStorage ? new Tile(held.FirstColumn, held.Columns, held.FirstRow, held.Rows) : held;
        array.Read(stored, bytes.AsSpan(0, held.Rows * held.Columns * type.Bytes));
    }

    private InputException NotFinite(long row, int column)
    {
        long[] index = isTransposed ? [column, row] : [row, column];
        string place = array.IsVector ? $"{index[0]}" : $"{index[0]}, {index[1]}";
        return InputException.Because($"{Name}: the value at [{place}], counted from 0, is missing or not finite");
    }

    /// <summary>A row may have millions of values, so their names are made when they are asked for.</summary>
    private sealed class DefaultNames(int count) : IReadOnlyList<string>
    {
        public int Count => count;

        public string this[int index] => Heading.Default(index);

        public IEnumerator<string> GetEnumerator() =>
            Enumerable.Range(0, count).Select(Heading.Default).GetEnumerator();

        IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
    }
}
