using System.Numerics;
using System.Runtime.CompilerServices;
using Parquet;
using Parquet.Schema;

namespace FastTrr.IO.Tables;

/// <summary>One column of one Parquet row group, as doubles or as text. Its buffers are reused from group to group.</summary>
internal sealed class ParquetCells(DataField field)
{
    private Array? raw;
    private int[]? levels;

    /// <summary>The row group that is loaded, or −1.</summary>
    public int Group { get; private set; } = -1;

    /// <summary>NaN stands for a null. Absent if the column does not hold numbers.</summary>
    public double[]? Numbers { get; private set; }

    /// <summary>The same without rounding, for 64-bit integers that have no nulls.</summary>
    public long[]? Wholes { get; private set; }

    public string?[]? Texts { get; private set; }

    public void Load(ParquetReader reader, int group)
    {
        using var source = reader.OpenRowGroupReader(group);
        Action<ParquetRowGroupReader, int>? load = Type.GetTypeCode(field.ClrType) switch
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
            _ when field.ClrType == typeof(string) || field.ClrType == typeof(ReadOnlyMemory<char>) => LoadTexts,
            _ => null,
        };
        load?.Invoke(source, checked((int)source.RowCount));
        Group = group;
    }

    private static T[] AtLeast<T>(Array? array, int length) => array is T[] typed && typed.Length >= length ? typed : new T[length];

    private void LoadTexts(ParquetRowGroupReader source, int rows) =>
        source.ReadAsync(field, (Texts = AtLeast<string?>(Texts, rows)).AsMemory(0, rows)).AsTask().GetAwaiter().GetResult();

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void LoadNumbers<T>(ParquetRowGroupReader source, int rows)
        where T : struct, INumber<T>
    {
        // The values come packed. A definition level of zero marks a null.
        var packed = AtLeast<T>(raw, rows);
        int[]? defined = levels = field.IsNullable ? AtLeast<int>(levels, rows) : null;
        source.ReadRawAsync(field, packed.AsMemory(0, rows), defined?.AsMemory(0, rows), null).AsTask().GetAwaiter().GetResult();
        double[] numbers = Numbers = AtLeast<double>(Numbers, rows);
        int taken = 0;
        for (int i = 0; i < rows; i++)
        {
            numbers[i] = defined is not null && defined[i] == 0 ? double.NaN : double.CreateTruncating(packed[taken++]);
        }

        (raw, Wholes) = (packed, taken == rows ? packed as long[] : null);
    }
}
