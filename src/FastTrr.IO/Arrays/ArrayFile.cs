using FastTrr.Input;
using FastTrr.IO.Text;

namespace FastTrr.IO.Arrays;

/// <summary>Opens an array in a .npy, .npz or HDF5 file. The content decides which, not the name.</summary>
internal static class ArrayFile
{
    /// <summary>Null if the file is none of these.</summary>
    /// <param name="path">The file.</param>
    /// <param name="dataset">The array's name in a file that may hold several, or null for the only one.</param>
    public static StoredArray? TryOpen(string path, string? dataset)
    {
        var stream = InputFile.OpenBytes(path);
        StoredArray? array = null;
        try
        {
            array = TryOpen(stream, path, dataset);
            return array;
        }
        finally
        {
            if (array is null)
            {
                stream.Dispose();
            }
        }
    }

    /// <summary>The name that was asked for, or else the only one.</summary>
    public static string Choose(string path, string? dataset, IReadOnlyCollection<string> names)
    {
        if (dataset is null)
        {
            if (names.Count == 1)
            {
                return names.First();
            }

            throw InputException.Because(
                $"{path}: holds {Spelling.Count(names.Count, "array")}, so its entry in data.files needs a dataset,",
                $"as in {{ path = …, dataset = \"…\" }}{Spelling.Hint("", names)}");
        }

        if (!names.Contains(dataset))
        {
            throw InputException.Because(
                $"{path}: there is no dataset {Spelling.Quote(dataset)}{Spelling.Hint(dataset, names)}");
        }

        return dataset;
    }

    private static StoredArray? TryOpen(FileStream stream, string path, string? dataset)
    {
        ReadOnlySpan<byte> start = InputFile.Peek(stream, Hdf5File.TellingBytes);
        if (start.StartsWith(NumPyArchive.Magic))
        {
            return NumPyArchive.Open(stream, path, dataset);
        }

        if (Hdf5File.Recognises(start))
        {
            return Hdf5File.Open(stream, path, dataset);
        }

        if (dataset is not null)
        {
            throw InputException.Because($"{path}: has a dataset in data.files, but is not an HDF5 or .npz file");
        }

        return start.StartsWith(NumPyHeader.Magic) ? NumPyArray.Open(stream, path) : null;
    }
}
