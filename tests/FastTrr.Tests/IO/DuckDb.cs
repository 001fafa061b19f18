using DuckDB.NET.Data;

namespace FastTrr.Tests.IO;

/// <summary>Reads and writes tables with a program that shares no code with ours.</summary>
internal static class DuckDb
{
    public static List<object[]> Rows(string sql)
    {
        using var connection = new DuckDBConnection("DataSource=:memory:");
        connection.Open();
        using var command = connection.CreateCommand();
        command.CommandText = sql;
        using var reader = command.ExecuteReader();
        List<object[]> rows = [];
        while (reader.Read())
        {
            rows.Add([.. Enumerable.Range(0, reader.FieldCount).Select(reader.GetValue)]);
        }

        return rows;
    }

    /// <summary>The first value of the first row.</summary>
    public static T Value<T>(string sql) => (T)Rows(sql)[0][0];

    /// <summary>Each column's name and type, such as "t DOUBLE".</summary>
    public static string[] Schema(string file) =>
        [.. Rows($"describe from '{file}'").Select(row => $"{row[0]} {row[1]}")];

    public static Dictionary<string, string> Metadata(string file) =>
        Rows($"select decode(key), decode(value) from parquet_kv_metadata('{file}')")
            .ToDictionary(row => (string)row[0], row => row[1] as string);

    public static void WriteParquet(string file, string query, string codec = "SNAPPY") =>
        Rows($"copy ({query}) to '{file}' (format parquet, compression {codec})");
}
