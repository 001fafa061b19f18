using System.Runtime.CompilerServices;
using FastTrr.Input;
using FastTrr.IO.Text;
using Parquet;
using Parquet.Schema;

namespace FastTrr.IO.Tables;

/// <summary>
/// A Parquet file. Only the columns that are asked for are decoded, and another thread
/// decodes those of the next row group while this one is read.
/// </summary>
internal sealed class ParquetTable : TableReader
{
    private readonly FileStream stream;
    private readonly ParquetReader reader;
    private readonly Dictionary<string, DataField> fields;

    // By column: the cells of the current row group, and those into which the next one is decoded.
    private ParquetCells[] cells;
    private ParquetCells[] nextCells;

    /// <summary>By column: its numbers in the current group, once they were asked for. A short way to each.</summary>
    private readonly double[]?[] numbers;
    private Task loadingAhead = Task.CompletedTask;

    private int group = -1;
    private int rowsInGroup;

    /// <summary>Counted from the start of the group.</summary>
    private int row;

    public ParquetTable(string path)
        : base(path)
    {
        stream = InputFile.OpenBytes(path);
        ParquetColumn[] columns;
        try
        {
            reader = ParquetReader.CreateAsync(stream).GetAwaiter().GetResult();
            columns = ParquetColumn.TakeFrom(reader.Metadata!, Metadata);
            fields = reader.Schema.DataFields.DistinctBy(field => field.Name).ToDictionary(field => field.Name);
        }
        catch (Exception fault)
        {
            // A damaged file makes the library fail in many different ways.
            stream.Dispose();
            throw InputException.Because(
                $"{Name}: is damaged, cut off, or not a Parquet file ({Spelling.Printable(fault.Message)})");
        }

        Columns = [.. columns.Select(column => column.Name)];
        cells = [.. columns.Select(column => new ParquetCells(column))];
        nextCells = [.. columns.Select(column => new ParquetCells(column))];
        numbers = new double[columns.Length][];
    }

    public override string Format => "Parquet";

    public IReadOnlyDictionary<string, string> Metadata => reader.CustomMetadata;

    /// <summary>By its first bytes, since files are not always named for their format.</summary>
    public static bool Recognises(string path)
    {
        using var stream = InputFile.OpenBytes(path);
        var magic = "PAR1"u8;
        return magic.SequenceEqual(InputFile.Peek(stream, magic.Length));
    }

    public override Ticks? TicksOf(int column) => cells[column].Column.Ticks;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public override bool MoveNext()
    {
        row++;
        while (row >= rowsInGroup)
        {
            if (!NextGroup())
            {
                return false;
            }

            row = 0;
        }

        Line++;
        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public override double Number(int column)
    {
        double value = NumberOrNaN(column);
        if (!double.IsFinite(value))
        {
            throw Missing(column);
        }

        return value;
    }

    /// <summary>NaN for a null.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double NumberOrNaN(int column) => (numbers[column] ?? FindNumbers(column))[row];

    public override bool IsLabel(int column) => Current(column).Numbers is null;

    public string Text(int column) => Current(column).Texts?[row] ?? throw Missing(column);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public override long Id(int column)
    {
        var current = Current(column);
        if (current.Wholes is not null)
        {
            return current.Wholes[row];
        }

        return current.Texts is not null ? IdOf(Text(column)) : IdOf(Number(column));
    }

    public override void Dispose()
    {
        AwaitAhead();
        reader.DisposeAsync().AsTask().GetAwaiter().GetResult();
        stream.Dispose();
    }

    private bool NextGroup()
    {
        group++;
        if (group >= reader.RowGroupCount)
        {
            return false;
        }

        AwaitAhead();
        int[] usedColumns = [.. Enumerable.Range(0, cells.Length).Where(column => cells[column].Group >= 0)];
        (cells, nextCells) = (nextCells, cells);
        Array.Clear(numbers);
        rowsInGroup = (int)Math.Min(reader.RowGroups[group].RowCount, int.MaxValue);

        // Only one thread can read the file at a time, so this group is completed before the next is begun.
        foreach (int column in usedColumns)
        {
            _ = Current(column);
        }

        if (group + 1 < reader.RowGroupCount)
        {
            loadingAhead = LoadInBackground([.. usedColumns.Select(column => nextCells[column])], group + 1);
        }

        return true;
    }

    private Task LoadInBackground(ParquetCells[] columns, int nextGroup) => Task.Run(() =>
    {
        foreach (var column in columns)
        {
            Decode(column, nextGroup);
        }
    });

    /// <summary>What fails to load ahead is loaded again when it is needed, and fails then with a message.</summary>
    private void AwaitAhead() =>
        loadingAhead.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing).GetAwaiter().GetResult();

    [MethodImpl(MethodImplOptions.NoInlining)]
    private double[] FindNumbers(int column) => numbers[column] = Current(column).Numbers ?? throw NotNumbers(column);

    private InputException NotNumbers(int column) =>
        InputException.Because($"{Name}: column {Spelling.Quote(Columns[column])} holds text or bytes, not numbers");

    /// <summary>A column's cells in the current group, which are loaded on first use.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ParquetCells Current(int column)
    {
        var current = cells[column];
        return current.Group == group ? current : Load(current);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private ParquetCells Load(ParquetCells column)
    {
        AwaitAhead();
        Decode(column, group);
        return column;
    }

    private void Decode(ParquetCells column, int rowGroup)
    {
        string place = $"{Name}: column {Spelling.Quote(column.Column.Name)}";
        if (!fields.TryGetValue(column.Column.Name, out var field))
        {
            throw InputException.Because($"{place} holds lists or structs; write one value to a cell");
        }

        var source = reader.OpenRowGroupReader(rowGroup);
        var chunk = source.GetMetadata(field)?.MetaData;
        if (chunk is null || chunk.NumValues != source.RowCount)
        {
            throw InputException.Because($"{place} lacks values in row group {rowGroup + 1}, or is encrypted");
        }

        string refusal = $"{place} cannot be decoded: it is {ParquetColumn.Describe(chunk)}";
        if (ParquetColumn.Remedy(chunk, reader.Metadata!.CreatedBy) is string remedy)
        {
            throw InputException.Because($"{refusal}. {remedy}");
        }

        try
        {
            // The library would decode these first, and they are not needed.
            chunk.Statistics = null;
            column.Load(source, field, rowGroup);
        }
        catch (NotSupportedException)
        {
            throw InputException.Because($"{refusal}. Write it in the encoding PLAIN");
        }
        catch (Exception fault)
        {
            throw InputException.Because($"{refusal} ({Spelling.Printable(fault.Message)})");
        }
    }
}
