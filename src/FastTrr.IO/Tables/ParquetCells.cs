using System.Buffers.Binary;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Text;
using Parquet;
using Parquet.Schema;
using Type = Parquet.Meta.Type;

namespace FastTrr.IO.Tables;

/// <summary>
/// One column of one Parquet row group, as doubles or as text. Its buffers are reused from group to group.
/// </summary>
internal sealed class ParquetCells(ParquetColumn column)
{
    /// <summary>The values in the file's own type, without the nulls.</summary>
    private Array? packedValues;

    /// <summary>One for each row, if the column may hold nulls. Zero marks a null.</summary>
    private int[]? definitionLevels;

    /// <summary>Where numbers are converted to. Doubles without nulls stay where they were read.</summary>
    private double[]? converted;
    private int rows;
    private bool hasNulls;

    public ParquetColumn Column => column;

    /// <summary>The row group that is loaded, or −1.</summary>
    public int Group { get; private set; } = -1;

    /// <summary>NaN stands for a null. Absent if the column does not hold numbers.</summary>
    public double[]? Numbers { get; private set; }

    /// <summary>The same without rounding, for whole numbers that may need 64 bits and have no nulls.</summary>
    public long[]? Wholes { get; private set; }

    /// <summary>Text, or the digits of what a double cannot hold. Null stands for a null.</summary>
    public string?[]? Texts { get; private set; }

    public void Load(ParquetRowGroupReader source, DataField field, int group)
    {
        rows = checked((int)source.RowCount);
        switch (column.Stored)
        {
            case Type.BOOLEAN:
                ToNumbers(Read<bool>(source, field), flag => flag ? 1 : 0);
                break;
            case Type.INT32:
                TakeIntegers<int, uint>(Read<int>(source, field));
                break;
            case Type.INT64:
                TakeLongs(Read<long>(source, field));
                break;
            case Type.INT96:
                TakeLongs(Array.ConvertAll(Read<DateTime>(source, field), NanosecondsSince1970));
                break;
            case Type.FLOAT:
                TakeNumbers<float, float>(Read<float>(source, field));
                break;
            case Type.DOUBLE:
                TakeNumbers<double, double>(Read<double>(source, field));
                break;
            default:
                TakeBytes(Read<ReadOnlyMemory<byte>>(source, field));
                break;
        }

        Group = group;
    }

    /// <summary>The same buffer if it is long enough, or else a new one.</summary>
    private static T[] Reuse<T>(Array? buffer, int length) =>
        buffer is T[] typed && typed.Length >= length ? typed : new T[length];

    private static long NanosecondsSince1970(DateTime time) =>
        unchecked((time - DateTime.UnixEpoch).Ticks * TimeSpan.NanosecondsPerTick);

    private static BigInteger DigitsOf(ReadOnlyMemory<byte> bytes) => new(bytes.Span, isBigEndian: true);

    private static double Float16(ReadOnlyMemory<byte> bytes) =>
        (double)BinaryPrimitives.ReadHalfLittleEndian(bytes.Span);

    /// <summary>An interval is months, days and milliseconds. Months have no fixed length.</summary>
    private static double MillisecondsOf(ReadOnlyMemory<byte> interval)
    {
        uint Part(int index) => BinaryPrimitives.ReadUInt32LittleEndian(interval.Span[(index * sizeof(uint))..]);

        return Part(0) == 0 ? Part(1) * TimeSpan.MillisecondsPerDay + Part(2) : double.NaN;
    }

    private T[] Read<T>(ParquetRowGroupReader source, DataField field)
        where T : struct
    {
        T[] packed = Reuse<T>(packedValues, rows);
        packedValues = packed;
        definitionLevels = field.IsNullable ? Reuse<int>(definitionLevels, rows) : null;
        var reading = source.ReadRawAsync(field, packed.AsMemory(0, rows), definitionLevels?.AsMemory(0, rows), null);
        reading.AsTask().GetAwaiter().GetResult();
        hasNulls = definitionLevels is not null && definitionLevels.AsSpan(0, rows).Contains(0);
        return packed;
    }

    private void TakeLongs(long[] packed)
    {
        TakeIntegers<long, ulong>(packed);
        Wholes = hasNulls || column.Scale != 0 ? null : packed;
    }

    private void TakeIntegers<TSigned, TUnsigned>(TSigned[] packed)
        where TSigned : struct, INumber<TSigned>
        where TUnsigned : struct, INumber<TUnsigned>
    {
        if (column.Meaning == ParquetMeaning.Unsigned)
        {
            TakeNumbers<TSigned, TUnsigned>(packed);
        }
        else if (column.Meaning == ParquetMeaning.Decimal)
        {
            double unit = Math.Pow(10, column.Scale);
            ToNumbers(packed, digits => double.CreateTruncating(digits) / unit);
        }
        else
        {
            TakeNumbers<TSigned, TSigned>(packed);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void TakeNumbers<TStored, TMeant>(TStored[] packed)
        where TStored : struct, INumber<TStored>
        where TMeant : struct, INumber<TMeant>
    {
        static double AsDouble(TStored value) => double.CreateTruncating(TMeant.CreateTruncating(value));

        if (hasNulls)
        {
            ToNumbers(packed, AsDouble);
            return;
        }

        if (packed is double[] doubles)
        {
            Numbers = doubles;
            return;
        }

        converted = Reuse<double>(converted, rows);
        Span<double> numbers = converted.AsSpan(0, rows);
        for (int row = 0; row < numbers.Length; row++)
        {
            numbers[row] = AsDouble(packed[row]);
        }

        Numbers = converted;
    }

    private void ToNumbers<TStored>(TStored[] packed, Func<TStored, double> convert)
    {
        converted = Spread(packed, converted, ifNull: double.NaN, convert);
        Numbers = converted;
    }

    private void TakeBytes(ReadOnlyMemory<byte>[] packed)
    {
        switch (column.Meaning)
        {
            case ParquetMeaning.Decimal:
                TakeLongDecimals(packed);
                break;
            case ParquetMeaning.Float16:
                ToNumbers(packed, Float16);
                break;
            case ParquetMeaning.Interval:
                ToNumbers(packed, MillisecondsOf);
                break;
            case ParquetMeaning.Text:
                Texts = Spread(packed, Texts, ifNull: null, bytes => Encoding.UTF8.GetString(bytes.Span));
                break;
            default:
                Texts = Spread(packed, Texts, ifNull: null, bytes => "0x" + Convert.ToHexString(bytes.Span));
                break;
        }
    }

    /// <summary>Whole ones may be ids, of which every digit counts.</summary>
    private void TakeLongDecimals(ReadOnlyMemory<byte>[] packed)
    {
        double unit = Math.Pow(10, column.Scale);
        ToNumbers(packed, bytes => (double)DigitsOf(bytes) / unit);
        if (column.Scale == 0)
        {
            Texts = Spread(packed, Texts, ifNull: null, bytes => $"{DigitsOf(bytes)}");
        }
    }

    /// <summary>Converts the packed values, and gives each row its own place.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private TCell[] Spread<TStored, TCell>(
        TStored[] packed, TCell[]? buffer, TCell ifNull, Func<TStored, TCell> convert)
    {
        TCell[] cells = Reuse<TCell>(buffer, rows);
        int taken = 0;
        for (int row = 0; row < rows; row++)
        {
            if (definitionLevels is not null && definitionLevels[row] == 0)
            {
                cells[row] = ifNull;
                continue;
            }

            cells[row] = convert(packed[taken]);
            taken++;
        }

        return cells;
    }
}
