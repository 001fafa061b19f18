namespace FastTrr.IO.Tables;

/// <summary>Writes a table in batches of rows that all have the same columns.</summary>
internal interface ITableWriter
{
    /// <summary>The version of the stored formats, which docs/formats.md describes.</summary>
    const int FormatVersion = 1;

    void Write(IReadOnlyList<Column> batch);

    void Finish();
}
