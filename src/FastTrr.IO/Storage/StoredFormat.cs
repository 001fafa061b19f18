namespace FastTrr.IO.Storage;

/// <summary>Refuses stored files that this release would misread.</summary>
internal static class StoredFormat
{
    /// <param name="format">The format that the file claims, if it claims one.</param>
    /// <param name="latest">The last format of such files. All from 1 up to it are read.</param>
    /// <param name="path">The file.</param>
    public static void Check(string? format, int latest, string path)
    {
        if (format is null)
        {
            throw InputException.Because($"{path}: was not written by FastTrr");
        }

        if (!Enumerable.Range(1, latest).Any(known => format == $"{known}"))
        {
            throw InputException.Because($"{path}: has format {format}, which needs a later release of FastTrr");
        }
    }
}
