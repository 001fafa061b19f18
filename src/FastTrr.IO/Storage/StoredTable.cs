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

    /// <param name="batches">The rows, in parts that are made one at a time while a file is written.</param>
    /// <param name="metadata">For the Parquet file.</param>
    /// <param name="csv">Whether to add the copy.</param>
    public IEnumerable<OutputFile> Files(IEnumerable<Column[]> batches, Dictionary<string, string> metadata, bool csv)
    {
        yield return new OutputFile(ParquetName, stream => Write(new ParquetTableWriter(stream, metadata), batches));
        if (csv)
        {
            yield return new OutputFile(CsvName, stream => Write(new CsvTableWriter(stream), batches));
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

    private static void Write(ITableWriter writer, IEnumerable<Column[]> batches)
    {
        foreach (Column[] batch in batches)
        {
            writer.Write(batch);
        }

        writer.Finish();
    }
}
