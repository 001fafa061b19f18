using System.Numerics;
using System.Runtime.CompilerServices;
using FastTrr.Input;
using FastTrr.IO.Text;
using Parquet;
using Parquet.Schema;

namespace FastTrr.IO.Tables;

/// <summary>A Parquet file with flat columns. It holds one row group at a time, and only the columns that are asked for.</summary>
internal sealed class ParquetTable : TableReader
{
    private readonly FileStream stream;
    private readonly ParquetReader reader;
    private readonly DataField[] fields;
    private readonly Cells[] cells;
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
        cells = [.. fields.Select(_ => new Cells())];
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
            if (++group >= reader.RowGroupCount)
            {
                return false;
            }

            rows = (int)Math.Min(reader.RowGroups[group].RowCount, int.MaxValue);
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
        { Raw: long[] exact, HasNulls: false } => exact[row],
        { Texts: not null } => IdOf(Text(column)),
        _ => IdOf(Number(column)),
    };

    public override void Dispose()
    {
        reader.DisposeAsync().AsTask().GetAwaiter().GetResult();
        stream.Dispose();
    }

    private static T[] AtLeast<T>(Array? array, int length) => array is T[] typed && typed.Length >= length ? typed : new T[length];

    private InputException NotNumbers(int column) => InputException.Because($"{Name}: column {Spelling.Quote(Columns[column])} holds {fields[column].ClrType.Name}, not numbers");

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Cells Current(int column) => cells[column].Group == group ? cells[column] : Load(column);

    private Cells Load(int column) => Guard(() =>
    {
        using var source = reader.OpenRowGroupReader(group);
        var (field, target) = (fields[column], cells[column]);
        var load = Type.GetTypeCode(field.ClrType) switch
        {
            TypeCode.Double => LoadNumbers<double>,
            TypeCode.Single => LoadNumbers<float>,
            TypeCode.Decimal => LoadNumbers<decimal>,
            TypeCode.Int64 => LoadNumbers<long>,
            TypeCode.Int32 => LoadNumbers<int>,
            TypeCode.Int16 => LoadNumbers<short>,
            TypeCode.SByte => LoadNumbers<sbyte>,
            TypeCode.UInt64 => LoadNumbers<ulong>,
            TypeCode.UInt32 => LoadNumbers<uint>,
            TypeCode.UInt16 => LoadNumbers<ushort>,
            TypeCode.Byte => LoadNumbers<byte>,
            _ when field.ClrType == typeof(string) || field.ClrType == typeof(ReadOnlyMemory<char>) => (Action<ParquetRowGroupReader, DataField, Cells>)LoadTexts,
            _ => throw NotNumbers(column),
        };
        load(source, field, target);
        target.Group = group;
        return target;
    });

    private void LoadTexts(ParquetRowGroupReader source, DataField field, Cells target) =>
        source.ReadAsync(field, (target.Texts = AtLeast<string?>(target.Texts, rows)).AsMemory(0, rows)).AsTask().GetAwaiter().GetResult();

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void LoadNumbers<T>(ParquetRowGroupReader source, DataField field, Cells target)
        where T : struct, INumber<T>
    {
        // The values come packed. A definition level of zero marks a null.
        var raw = AtLeast<T>(target.Raw, rows);
        int[]? levels = field.IsNullable ? target.Levels = AtLeast<int>(target.Levels, rows) : null;
        source.ReadRawAsync(field, raw.AsMemory(0, rows), levels?.AsMemory(0, rows), null).AsTask().GetAwaiter().GetResult();
        double[] numbers = target.Numbers = AtLeast<double>(target.Numbers, rows);
        int packed = 0;
        for (int i = 0; i < rows; i++)
        {
            numbers[i] = levels is not null && levels[i] == 0 ? double.NaN : double.CreateTruncating(raw[packed++]);
        }

        (target.Raw, target.HasNulls) = (raw, packed < rows);
    }

    /// <summary>A damaged file makes the library fail in many different ways.</summary>
    private T Guard<T>(Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception fault) when (fault is not InputException)
        {
            throw InputException.Because($"{Name}: is damaged, cut off, or not a Parquet file ({Spelling.Printable(fault.Message)})");
        }
    }

    /// <summary>One column of one row group.</summary>
    private sealed class Cells
    {
        public int Group = -1;
        public Array? Raw;
        public int[]? Levels;
        public double[]? Numbers;
        public string?[]? Texts;
        public bool HasNulls;
    }
}
