namespace FastTrr.IO.Storage;

/// <summary>The steps of storing a file that can fail. Tests put a disk in its place on which they do.</summary>
internal class Disk
{
    private const int BufferBytes = 64 * 1024;

    private static readonly Disk Real = new();
    private static readonly AsyncLocal<Disk?> Substitute = new();

    /// <summary>Setting it affects only the caller, and the threads that it starts.</summary>
    public static Disk Current
    {
        get => Substitute.Value ?? Real;
        set => Substitute.Value = value;
    }

    public virtual FileStream Create(string path) =>
        new(path, FileMode.Create, FileAccess.Write, FileShare.None, BufferBytes);

    /// <summary>Returns only once all that was written is safe.</summary>
    public virtual void Flush(FileStream file)
    {
        file.Flush(flushToDisk: OperatingSystem.IsWindows());
        if (!OperatingSystem.IsWindows())
        {
            Libc.Flush(file.SafeFileHandle);
        }
    }

    public virtual void Rename(string from, string to) => File.Move(from, to, overwrite: true);

    /// <summary>Renames, and keeps the file that was there. At no moment is its place empty.</summary>
    public virtual void Exchange(string from, string to, string keepAs) => File.Replace(from, to, keepAs);
}
