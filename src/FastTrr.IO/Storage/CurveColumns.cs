using FastTrr.IO.Tables;

namespace FastTrr.IO.Storage;

/// <summary>The columns of a table to write, which has a row for each curve and time.</summary>
/// <param name="curves">In the order of the table.</param>
/// <param name="times">The number of times in each.</param>
internal sealed class CurveColumns<TCurve>(IReadOnlyList<TCurve> curves, int times)
{
    /// <summary>The writer's buffers grow with a batch, and each batch becomes a row group.</summary>
    private const int RowsPerBatch = 16_384;

    private readonly List<ColumnOfBatch> columns = [];

    private delegate Column ColumnOfBatch(long firstRow, int rows);

    /// <summary>Adds a column that repeats a curve's label at every time.</summary>
    public CurveColumns<TCurve> Label<TCell>(string name, Func<TCurve, TCell> labelOf)
    {
        TCell[] labels = [.. curves.Select(labelOf)];
        return Add(name, (curve, _) => labels[curve]);
    }

    /// <summary>Adds a column with a cell for a curve and the index of a time.</summary>
    public CurveColumns<TCurve> Values<TCell>(string name, Func<TCurve, int, TCell> cellAt) =>
        Add(name, (curve, timeIndex) => cellAt(curves[curve], timeIndex));

    /// <summary>The same with null for NaN, and throughout a curve that has no such values.</summary>
    public CurveColumns<TCurve> Nullable(string name, Func<TCurve, IReadOnlyList<double>?> valuesOf) =>
        Values(name, (curve, timeIndex) => Column.NullIfNaN(valuesOf(curve)?[timeIndex] ?? double.NaN));

    /// <summary>Each is valid until the next, which reuses its memory.</summary>
    public IEnumerable<Column[]> Batches()
    {
        long allRows = (long)curves.Count * times;
        for (long firstRow = 0; firstRow < allRows; firstRow += RowsPerBatch)
        {
            int rows = (int)Math.Min(RowsPerBatch, allRows - firstRow);
            yield return [.. columns.Select(column => column(firstRow, rows))];
        }
    }

    private CurveColumns<TCurve> Add<TCell>(string name, Func<int, int, TCell> cellAt)
    {
        TCell[] cells = [];
        Column Fill(long firstRow, int rows)
        {
            Array.Resize(ref cells, rows);
            for (int row = 0; row < rows; row++)
            {
                var (curve, timeIndex) = Math.DivRem(firstRow + row, times);
                cells[row] = cellAt((int)curve, (int)timeIndex);
            }

            return new Column(name, cells);
        }

        columns.Add(Fill);
        return this;
    }
}
