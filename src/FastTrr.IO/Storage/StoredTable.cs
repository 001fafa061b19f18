using FastTrr.IO.Tables;

namespace FastTrr.IO.Storage;

/// <summary>One of the tables of an output folder: a Parquet file, and on request a copy as CSV.</summary>
/// <param name="name">The files' name without its ending.</param>
internal sealed class StoredTable(string name)
{
    public string ParquetName => $"{name}.parquet";

    public string CsvName => $"{name}.csv";

    public string[] FileNames => [ParquetName, CsvName];

    public bool IsIn(string folder) => File.Exists(Path.Join(folder, ParquetName));

    public IEnumerable<OutputFile> Files(IReadOnlyList<Column> columns, Dictionary<string, string> metadata, bool csv)
    {
        yield return new OutputFile(ParquetName, stream => Write(new ParquetTableWriter(stream, metadata), columns));
        if (csv)
        {
            yield return new OutputFile(CsvName, stream => Write(new CsvTableWriter(stream), columns));
        }
    }

    /// <summary>Opens the Parquet file, if it has a format that this release knows.</summary>
    public ParquetTable Open(string folder)
    {
        string path = Path.Join(folder, ParquetName);
        var table = new ParquetTable(path);
        try
        {
            StoredFormat.Check(table.Metadata.GetValueOrDefault("fasttrr.format"), ITableWriter.FormatVersion, path);
            return table;
        }
        catch
        {
            table.Dispose();
            throw;
        }
    }

    private static void Write(ITableWriter writer, IReadOnlyList<Column> columns)
    {
        writer.Write(columns);
        writer.Finish();
    }
}
