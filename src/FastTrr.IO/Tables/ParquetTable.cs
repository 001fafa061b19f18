using System.Runtime.CompilerServices;
using FastTrr.Input;
using FastTrr.IO.Text;
using Parquet;
using Parquet.Schema;

namespace FastTrr.IO.Tables;

/// <summary>
/// A Parquet file with flat columns. Only the columns that are asked for are decoded, and another thread
/// decodes those of the next row group while this one is read.
/// </summary>
internal sealed class ParquetTable : TableReader
{
    private readonly FileStream stream;
    private readonly ParquetReader reader;
    private readonly DataField[] fields;
    private ParquetCells[] cells, nextCells;
    private Task ahead = Task.CompletedTask;
    private int group = -1, row, rows;

    public ParquetTable(string path)
        : base(path)
    {
        stream = InputFile.OpenBytes(path);
        try
        {
            reader = Guard(() => ParquetReader.CreateAsync(stream).GetAwaiter().GetResult());
            fields = Guard(() => reader.Schema.Fields.OfType<DataField>().Where(field => !field.IsArray).ToArray());
        }
        catch
        {
            stream.Dispose();
            throw;
        }

        Columns = [.. fields.Select(field => field.Name)];
        cells = [.. fields.Select(field => new ParquetCells(field))];
        nextCells = [.. fields.Select(field => new ParquetCells(field))];
    }

    public IReadOnlyDictionary<string, string> Metadata => reader.CustomMetadata;

    /// <summary>By its first bytes, since files are not always named for their format.</summary>
    public static bool Recognises(string path)
    {
        using var stream = InputFile.OpenBytes(path);
        Span<byte> start = stackalloc byte[4];
        return stream.ReadAtLeast(start, 4, throwOnEndOfStream: false) == 4 && start.SequenceEqual("PAR1"u8);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override bool MoveNext()
    {
        for (row++; row >= rows; row = 0)
        {
            if (!NextGroup())
            {
                return false;
            }
        }

        Line++;
        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override double Number(int column) => NumberOrNaN(column) is var value && double.IsFinite(value) ? value : throw Missing(column);

    /// <summary>NaN for a null.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double NumberOrNaN(int column) => Current(column).Numbers is { } numbers ? numbers[row] : throw NotNumbers(column);

    public string Text(int column) => Current(column).Texts?[row] ?? throw Missing(column);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override long Id(int column) => Current(column) switch
    {
        { Wholes: { } wholes } => wholes[row],
        { Texts: not null } => IdOf(Text(column)),
        _ => IdOf(Number(column)),
    };

    public override void Dispose()
    {
        AwaitAhead();
        reader.DisposeAsync().AsTask().GetAwaiter().GetResult();
        stream.Dispose();
    }

    private bool NextGroup()
    {
        if (++group >= reader.RowGroupCount)
        {
            return false;
        }

        AwaitAhead();
        int[] used = [.. Enumerable.Range(0, cells.Length).Where(column => cells[column].Group >= 0)];
        (cells, nextCells, rows) = (nextCells, cells, (int)Math.Min(reader.RowGroups[group].RowCount, int.MaxValue));
        Array.ForEach(used, column => Current(column));
        var (spare, next) = (nextCells, group + 1);
        ahead = next < reader.RowGroupCount ? Task.Run(() => Array.ForEach(used, column => spare[column].Load(reader, next))) : ahead;
        return true;
    }

    /// <summary>What fails to load ahead is loaded again when it is needed, and fails then with a message.</summary>
    private void AwaitAhead() => ahead.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing).GetAwaiter().GetResult();

    private InputException NotNumbers(int column) => InputException.Because($"{Name}: column {Spelling.Quote(Columns[column])} holds {fields[column].ClrType.Name}, not numbers");

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ParquetCells Current(int column) => cells[column] is var current && current.Group == group ? current : Load(current);

    private ParquetCells Load(ParquetCells column) => Guard(() =>
    {
        AwaitAhead();
        column.Load(reader, group);
        return column;
    });

    /// <summary>A damaged file makes the library fail in many different ways.</summary>
    private T Guard<T>(Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception fault)
        {
            throw InputException.Because($"{Name}: is damaged, cut off, or not a Parquet file ({Spelling.Printable(fault.Message)})");
        }
    }
}
