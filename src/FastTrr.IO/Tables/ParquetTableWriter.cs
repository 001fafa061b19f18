using System.IO.Compression;
using Parquet;
using Parquet.Schema;

namespace FastTrr.IO.Tables;

/// <summary>Each batch becomes a row group. The metadata gets the format and the version.</summary>
internal sealed class ParquetTableWriter(Stream stream, IEnumerable<KeyValuePair<string, string>> metadata)
    : ITableWriter
{
    private ParquetWriter? writer;
    private DataField[] fields = [];

    public static string Version { get; } = typeof(ParquetTableWriter).Assembly.GetName().Version!.ToString(3);

    public void Write(IReadOnlyList<Column> batch)
    {
        writer ??= Create(batch);
        using var group = writer.CreateRowGroup();
        foreach (var (field, column) in fields.Zip(batch))
        {
            var writing = column.Values switch
            {
                string[] texts => group.WriteAsync(field, texts),
                int[] numbers => group.WriteAsync<int>(field, numbers),
                long[] numbers => group.WriteAsync<long>(field, numbers),
                double[] numbers => group.WriteAsync<double>(field, numbers),
                _ => group.WriteAsync<double>(field, (double?[])column.Values),
            };
            writing.GetAwaiter().GetResult();
        }
    }

    public void Finish() => writer?.DisposeAsync().AsTask().GetAwaiter().GetResult();

    private static DataField FieldFor(Column column)
    {
        Type cellType = column.Values.GetType().GetElementType()!;
        return new DataField(column.Name, cellType, isNullable: column.Values is double?[]);
    }

    private ParquetWriter Create(IReadOnlyList<Column> firstBatch)
    {
        fields = [.. firstBatch.Select(FieldFor)];
        var options = new ParquetOptions
        {
            CompressionMethod = CompressionMethod.Snappy,
            CompressionLevel = CompressionLevel.Optimal,
        };

        var created = ParquetWriter.CreateAsync(new ParquetSchema(fields), stream, options).GetAwaiter().GetResult();
        created.CustomMetadata = new Dictionary<string, string>(metadata)
        {
            ["fasttrr.format"] = $"{ITableWriter.FormatVersion}",
            ["fasttrr.version"] = Version,
        };
        return created;
    }
}
