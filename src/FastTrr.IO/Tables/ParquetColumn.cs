using Parquet.Meta;
using Encoding = Parquet.Meta.Encoding;
using Type = Parquet.Meta.Type;

namespace FastTrr.IO.Tables;

/// <summary>What the values of a Parquet column mean, beyond how they are stored.</summary>
internal enum ParquetMeaning
{
    /// <summary>What the stored type says.</summary>
    Plain,
    Unsigned,
    Decimal,
    Float16,
    Interval,
    Text,

    /// <summary>Lists, maps or structs.</summary>
    Nested,
}

/// <summary>
/// A top-level column of a Parquet file. The library decodes stored types in every encoding, but fails on some of
/// their meanings, even in columns that are not read. So the meanings are taken out of its schema and applied here.
/// </summary>
internal sealed class ParquetColumn
{
    /// <summary>Only these put bare blocks under the codec LZ4. The library misreads how others frame them.</summary>
    private static readonly string[] WritersOfBareLz4 = ["Parquet.Net", "fastparquet"];

    private ParquetColumn(SchemaElement element, Ticks? duration)
    {
        Name = element.Name;
        Stored = element.Type;
        Meaning = MeaningOf(element);
        Scale = element.LogicalType?.DECIMAL?.Scale ?? element.Scale ?? 0;
        Ticks = duration ?? TicksOf(element);
    }

    public string Name { get; }

    public Type? Stored { get; }

    public ParquetMeaning Meaning { get; }

    /// <summary>A decimal's digits after the point.</summary>
    public int Scale { get; }

    public Ticks? Ticks { get; }

    /// <summary>Describes the columns, and leaves only the flat ones in the schema, as they are stored.</summary>
    public static ParquetColumn[] TakeFrom(FileMetaData file, IReadOnlyDictionary<string, string> metadata)
    {
        var durations = ArrowDurations.In(metadata);
        List<ParquetColumn> columns = [];
        List<SchemaElement> flat = [];
        long descendantsToCome = 0;
        foreach (SchemaElement element in file.Schema.Skip(1))
        {
            bool isTopLevel = descendantsToCome == 0;
            descendantsToCome += (element.NumChildren ?? 0) - (isTopLevel ? 0 : 1);
            if (!isTopLevel)
            {
                continue;
            }

            columns.Add(new ParquetColumn(element, durations.GetValueOrDefault(element.Name)));
            if (columns[^1].Meaning != ParquetMeaning.Nested)
            {
                element.LogicalType = null;
                element.ConvertedType = null;
                flat.Add(element);
            }
        }

        file.Schema[0].NumChildren = flat.Count;
        file.Schema.RemoveRange(1, file.Schema.Count - 1);
        file.Schema.AddRange(flat);
        return [.. columns];
    }

    /// <summary>How a chunk is stored, in the words of the format.</summary>
    public static string Describe(ColumnMetaData chunk) =>
        $"{chunk.Type} in the encoding {string.Join(" and ", chunk.Encodings)}, with the codec {chunk.Codec}";

    /// <summary>What to change if the library would make garbage of a chunk, or fail. Null if all is well.</summary>
    public static string? Remedy(ColumnMetaData chunk, string? writer)
    {
        bool isBare = WritersOfBareLz4.Any(name => writer?.StartsWith(name, StringComparison.Ordinal) == true);
        if (chunk.Codec == CompressionCodec.LZO || (chunk.Codec == CompressionCodec.LZ4 && !isBare))
        {
            return "Write the file with SNAPPY, ZSTD or LZ4_RAW";
        }

        bool hasRunsOfBooleans = chunk.Type == Type.BOOLEAN && !chunk.Encodings.Contains(Encoding.PLAIN);
        return hasRunsOfBooleans ? "Write it as integers, or with data pages of version 1" : null;
    }

    private static ParquetMeaning MeaningOf(SchemaElement element)
    {
        if (element.Type is null || element.NumChildren > 0 || element.RepetitionType == FieldRepetitionType.REPEATED)
        {
            return ParquetMeaning.Nested;
        }

        return (element.LogicalType, element.ConvertedType) switch
        {
            ({ INTEGER.IsSigned: false }, _) => ParquetMeaning.Unsigned,
            (_, ConvertedType.UINT_32 or ConvertedType.UINT_64) => ParquetMeaning.Unsigned,
            ({ DECIMAL: not null }, _) or (_, ConvertedType.DECIMAL) => ParquetMeaning.Decimal,
            ({ FLOAT16: not null }, _) => ParquetMeaning.Float16,
            (_, ConvertedType.INTERVAL) => ParquetMeaning.Interval,
            _ when element.Type == Type.BYTE_ARRAY && IsText(element) => ParquetMeaning.Text,
            _ => ParquetMeaning.Plain,
        };
    }

    private static bool IsText(SchemaElement element) =>
        element.LogicalType is { STRING: not null } or { ENUM: not null }
        || element.ConvertedType is ConvertedType.UTF8 or ConvertedType.ENUM;

    private static Ticks? TicksOf(SchemaElement element) => (element.LogicalType, element.ConvertedType) switch
    {
        ({ TIMESTAMP: { } timestamp }, _) => TicksOf(timestamp.Unit) with { AreTimestamps = true },
        ({ TIME: { } time }, _) => TicksOf(time.Unit),
        ({ DATE: not null }, _) or (_, ConvertedType.DATE) => Ticks.Days with { AreTimestamps = true },
        (_, ConvertedType.TIMESTAMP_MILLIS) => Ticks.Milliseconds with { AreTimestamps = true },
        (_, ConvertedType.TIMESTAMP_MICROS) => Ticks.Microseconds with { AreTimestamps = true },
        (_, ConvertedType.TIME_MILLIS or ConvertedType.INTERVAL) => Ticks.Milliseconds,
        (_, ConvertedType.TIME_MICROS) => Ticks.Microseconds,
        _ when element.Type == Type.INT96 => Ticks.Nanoseconds with { AreTimestamps = true },
        _ => null,
    };

    private static Ticks TicksOf(TimeUnit unit) => unit switch
    {
        { MILLIS: not null } => Ticks.Milliseconds,
        { MICROS: not null } => Ticks.Microseconds,
        _ => Ticks.Nanoseconds,
    };
}
