using System.IO.Compression;
using FastTrr.Input;

namespace FastTrr.IO.Arrays;

/// <summary>NumPy's .npz format: a zip archive of .npy files.</summary>
internal static class NumPyArchive
{
    private const string Ending = ".npy";

    public static ReadOnlySpan<byte> Magic => [(byte)'P', (byte)'K', 3, 4];

    /// <summary>The array then owns the stream.</summary>
    public static NumPyArray Open(Stream stream, string path, string? dataset)
    {
        try
        {
            var entries = new ZipArchive(stream).Entries
                .Where(entry => entry.FullName.EndsWith(Ending, StringComparison.Ordinal))
                .DistinctBy(entry => entry.FullName)
                .ToDictionary(entry => entry.FullName[..^Ending.Length]);
            if (entries.Count == 0)
            {
                throw InputException.Because(
                    $"{path}: is not a text file, nor an archive of NumPy arrays; export spreadsheets as plain CSV");
            }

            string chosen = ArrayFile.Choose(path, dataset, entries.Keys);
            return Open(entries[chosen], $"{path}[{Spelling.Printable(chosen)}]", stream.Length);
        }
        catch (Exception fault) when (fault is InvalidDataException or IOException or NotSupportedException)
        {
            throw InputException.Because($"{path}: the archive is damaged or cut off ({fault.Message})");
        }
    }

    private static NumPyArray Open(ZipArchiveEntry entry, string name, long archiveLength)
    {
        StoredArray.CheckCompression(name, entry.Length, Math.Min(entry.CompressedLength, archiveLength));
        var content = new ArchiveEntryStream(entry);
        var array = NumPyArray.Open(content, name);
        if (!content.IsIntact())
        {
            throw InputException.Because($"{name}: the array is damaged; its length or checksum is wrong");
        }

        return array;
    }
}
