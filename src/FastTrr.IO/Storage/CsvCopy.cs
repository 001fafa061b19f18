using System.Security.Cryptography;
using FastTrr.IO.Tables;
using FastTrr.IO.Text;
using Parquet;
using Parquet.Schema;

namespace FastTrr.IO.Storage;

/// <summary>A CSV file has no room for a mark. It is known for a copy by making the copy again.</summary>
internal static class CsvCopy
{
    /// <summary>Whether a file is, byte for byte, the copy of a table that FastTrr stored.</summary>
    public static bool Matches(string csvPath, string parquetPath)
    {
        using var hash = SHA256.Create();
        using var copy = new CryptoStream(Stream.Null, hash, CryptoStreamMode.Write);
        try
        {
            WriteCopy(parquetPath, copy).GetAwaiter().GetResult();
        }
        catch (Exception fault) when (fault is not OutOfMemoryException)
        {
            // A damaged table makes the library fail in many different ways, and vouches for nothing.
            return false;
        }

        copy.FlushFinalBlock();
        using var csv = InputFile.OpenBytes(csvPath);
        return SHA256.HashData(csv).AsSpan().SequenceEqual(hash.Hash);
    }

    private static async Task WriteCopy(string parquetPath, Stream copy)
    {
        using var file = InputFile.OpenBytes(parquetPath);
        await using var reader = await ParquetReader.CreateAsync(file).ConfigureAwait(false);
        var writer = new CsvTableWriter(copy);
        for (int index = 0; index < reader.RowGroupCount; index++)
        {
            using var group = reader.OpenRowGroupReader(index);
            writer.Write([.. reader.Schema.DataFields.Select(field => new Column(field.Name, Read(group, field)))]);
        }

        writer.Finish();
    }

    /// <summary>The types are those that a <see cref="Column"/> can have.</summary>
    private static Array Read(ParquetRowGroupReader group, DataField field)
    {
        T[] Cells<T>(Func<Memory<T>, ValueTask> fill)
        {
            var cells = new T[group.RowCount];
            fill(cells).AsTask().GetAwaiter().GetResult();
            return cells;
        }

        return Type.GetTypeCode(field.ClrType) switch
        {
            TypeCode.Int32 => Cells<int>(cells => group.ReadAsync(field, cells)),
            TypeCode.Int64 => Cells<long>(cells => group.ReadAsync(field, cells)),
            TypeCode.Double when field.IsNullable => Cells<double?>(cells => group.ReadAsync(field, cells)),
            TypeCode.Double => Cells<double>(cells => group.ReadAsync(field, cells)),
            _ => Cells<string?>(cells => group.ReadAsync(field, cells)),
        };
    }
}
