using System.Runtime.CompilerServices;
using FastTrr.IO.Tables;

namespace FastTrr.IO.Experiments;

/// <summary>
/// A table's current row, for the loop over all rows. A Parquet cell is only an element of an array, so a virtual
/// call would cost several times as much as reading it. This calls that format directly.
/// </summary>
internal readonly struct CurrentRow(TableReader table)
{
    private readonly ParquetTable? parquet = table as ParquetTable;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool MoveNext() => parquet is null ? table.MoveNext() : parquet.MoveNext();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Number(int column) => parquet is null ? table.Number(column) : parquet.Number(column);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long Id(int column) => parquet is null ? table.Id(column) : parquet.Id(column);
}
