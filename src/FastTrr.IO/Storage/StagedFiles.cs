namespace FastTrr.IO.Storage;

/// <summary>
/// Replaces files all or not at all. Each is first written beside its place and flushed to the disk,
/// and only when all are whole are they renamed, so a crash or a full disk harms nothing that was there.
/// </summary>
internal sealed class StagedFiles : IDisposable
{
    private const int BufferBytes = 64 * 1024;

    private readonly List<string> paths = [];

    public static string StagingPath(string path) =>
        Path.Join(Path.GetDirectoryName(path), $".{Path.GetFileName(path)}.tmp");

    /// <summary>Opens a file that nobody else can open meanwhile, and that vanishes when it is closed.</summary>
    public static FileStream OpenTemporary(string path) =>
        new(path, FileMode.OpenOrCreate, FileAccess.Write, FileShare.None, bufferSize: 1, FileOptions.DeleteOnClose);

    /// <summary>Creates a single file's folder, and finds out before any work whether it can be written.</summary>
    public static void PrepareFor(string path)
    {
        try
        {
            Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(path))!);
            OpenTemporary(StagingPath(path)).Dispose();
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw InputException.Because($"{path}: cannot be written: {fault.Message}");
        }
    }

    /// <summary>Replaces a single file.</summary>
    public static void Write(string path, Action<Stream> write)
    {
        using var files = new StagedFiles();
        files.Add(path, write);
        files.Commit();
    }

    /// <summary>Writes a file beside its place.</summary>
    public void Add(string path, Action<Stream> write)
    {
        paths.Add(path);
        try
        {
            string staging = StagingPath(path);
            using var stream = new FileStream(staging, FileMode.Create, FileAccess.Write, FileShare.None, BufferBytes);
            write(stream);
            stream.Flush(flushToDisk: true);
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException || IsFileTooLarge(fault))
        {
            string cause = CauseWithoutPath(fault);
            throw new IOException($"cannot write {path}: {cause}. Earlier files are unchanged", fault);
        }
    }

    /// <summary>Moves every file into its place.</summary>
    public void Commit()
    {
        foreach (string path in paths)
        {
            File.Move(StagingPath(path), path, overwrite: true);
        }
    }

    /// <summary>Deletes what was not committed.</summary>
    public void Dispose()
    {
        foreach (string staging in paths.Select(StagingPath).Where(File.Exists))
        {
            File.Delete(staging);
        }
    }

    /// <summary>This is how the runtime reports a limit on the size of files.</summary>
    private static bool IsFileTooLarge(Exception fault) => fault is ArgumentOutOfRangeException { ParamName: "value" };

    /// <summary>The runtime appends the staging path, which means nothing to the user.</summary>
    private static string CauseWithoutPath(Exception fault) => fault.Message.Split(" : '")[0].TrimEnd('.');
}
