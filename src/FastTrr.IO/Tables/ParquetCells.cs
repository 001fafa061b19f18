using System.Numerics;
using System.Runtime.CompilerServices;
using Parquet;
using Parquet.Schema;

namespace FastTrr.IO.Tables;

/// <summary>
/// One column of one Parquet row group, as doubles or as text. Its buffers are reused from group to group.
/// </summary>
internal sealed class ParquetCells(DataField field)
{
    /// <summary>The values in the file's own type, without the nulls.</summary>
    private Array? packedValues;

    /// <summary>One for each row, if the column may hold nulls. Zero marks a null.</summary>
    private int[]? definitionLevels;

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

    /// <summary>The same buffer if it is long enough, or else a new one.</summary>
    private static T[] Reuse<T>(Array? buffer, int length) =>
        buffer is T[] typed && typed.Length >= length ? typed : new T[length];

    private void LoadTexts(ParquetRowGroupReader source, int rows)
    {
        Texts = Reuse<string?>(Texts, rows);
        source.ReadAsync(field, Texts.AsMemory(0, rows)).AsTask().GetAwaiter().GetResult();
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void LoadNumbers<T>(ParquetRowGroupReader source, int rows)
        where T : struct, INumber<T>
    {
        T[] packed = Reuse<T>(packedValues, rows);
        int[]? levels = field.IsNullable ? Reuse<int>(definitionLevels, rows) : null;
        var reading = source.ReadRawAsync(field, packed.AsMemory(0, rows), levels?.AsMemory(0, rows), null);
        reading.AsTask().GetAwaiter().GetResult();

        double[] numbers = Reuse<double>(Numbers, rows);
        int taken = 0;
        for (int row = 0; row < rows; row++)
        {
            if (levels is not null && levels[row] == 0)
            {
                numbers[row] = double.NaN;
                continue;
            }

            numbers[row] = double.CreateTruncating(packed[taken]);
            taken++;
        }

        bool hasNulls = taken < rows;
        packedValues = packed;
        definitionLevels = levels;
        Numbers = numbers;
        Wholes = hasNulls ? null : packed as long[];
    }
}
