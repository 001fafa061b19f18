namespace FastTrr.IO.Experiments;

/// <summary>A private file in the system's temporary folder, which is gone even if the process is killed.</summary>
internal static class ScratchFile
{
    public static Stream Open()
    {
        string path = Path.GetTempFileName();
        if (OperatingSystem.IsWindows())
        {
            return Open(path, FileOptions.DeleteOnClose);
        }

        // Elsewhere an open file lives on without its name.
        var file = Open(path, FileOptions.None);
        File.Delete(path);
        return file;
    }

    private static FileStream Open(string path, FileOptions options) =>
        new(path, FileMode.Open, FileAccess.ReadWrite, FileShare.None, bufferSize: 0, options);
}
