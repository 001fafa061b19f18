namespace FastTrr.IO.Storage;

/// <summary>
/// Replaces files all or not at all. Each is first written beside its place and flushed to the disk,
/// and only when all are whole are they renamed, so a crash or a full disk harms nothing that was there.
/// </summary>
internal sealed class StagedFiles : IDisposable
{
    private readonly List<string> paths = [];

    public IReadOnlyList<string> Paths => paths;

    public static string StagingPath(string path) => Path.Join(Path.GetDirectoryName(path), $".{Path.GetFileName(path)}.tmp");

    public static void Write(string path, Action<Stream> write)
    {
        using var files = new StagedFiles();
        files.Add(path, write);
        files.Commit();
    }

    public void Add(string path, Action<Stream> write)
    {
        paths.Add(path);
        try
        {
            using var stream = new FileStream(StagingPath(path), FileMode.Create, FileAccess.Write, FileShare.None, 1 << 16);
            write(stream);
            stream.Flush(flushToDisk: true);
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException or ArgumentOutOfRangeException { ParamName: "value" })
        {
            throw new IOException($"cannot write {path}: {fault.Message.Split(" : '")[0].TrimEnd('.')}. Earlier files are unchanged", fault);
        }
    }

    public void Commit() => paths.ForEach(path => File.Move(StagingPath(path), path, overwrite: true));

    public void Dispose() => paths.Select(StagingPath).Where(File.Exists).ToList().ForEach(File.Delete);
}
