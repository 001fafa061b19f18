using FastTrr.Input;

namespace FastTrr.IO.Storage;

/// <summary>
/// Replaces and deletes files, all or not at all. Nothing else in FastTrr does either. New files are written beside
/// their places and flushed to the disk. Old ones are set aside, and come back unless all the new are in place.
/// </summary>
/// <param name="overwrite">Which of the files that are there may go.</param>
internal sealed class StagedFiles(Overwrite overwrite) : IDisposable
{
    private const string Unharmed = "Earlier files are unchanged";
    private const string AsideEnding = ".fasttrr-old";

    private readonly Disk disk = Disk.Current;
    private readonly List<string> written = [];
    private readonly List<string> removed = [];

    /// <summary>What takes back each step of a commit, the latest first.</summary>
    private readonly Stack<Action> undoing = [];

    public static string StagingPath(string path) => HiddenBeside(path, ".fasttrr-new");

    /// <summary>Opens a file that nobody else can open meanwhile, and that vanishes when it is closed.</summary>
    public static FileStream OpenTemporary(string path) =>
        new(path, FileMode.OpenOrCreate, FileAccess.Write, FileShare.None, bufferSize: 1, FileOptions.DeleteOnClose);

    /// <summary>Replaces a single file. It finds out before any work whether it may and can.</summary>
    public static void Write(string path, Overwrite overwrite, Action<Stream> write)
    {
        overwrite.Check([path]);
        PrepareFolderOf(path);
        using var files = new StagedFiles(overwrite);
        files.Add(path, write);
        files.Commit();
    }

    /// <summary>Writes a file beside its place.</summary>
    public void Add(string path, Action<Stream> write)
    {
        written.Add(path);
        Attempt($"write {path}", () =>
        {
            using var stream = disk.Create(StagingPath(path));
            Seal.Applied(path, write)(stream);
            disk.Flush(stream);
        });
    }

    /// <summary>Has files deleted by the commit.</summary>
    public void Remove(IEnumerable<string> paths) => removed.AddRange(paths);

    /// <summary>Makes all the changes.</summary>
    /// <param name="confirm">Called once they are made. If it throws, they are taken back.</param>
    public void Commit(Action? confirm = null)
    {
        overwrite.Check(written.Concat(removed));
        try
        {
            MoveAll();
            confirm?.Invoke();
        }
        catch (Exception fault)
        {
            Undo(fault);
            throw;
        }

        DeleteLitter(written.Concat(removed).Select(AsidePath));
    }

    /// <summary>Deletes what was not committed.</summary>
    public void Dispose() => DeleteLitter(written.Select(StagingPath));

    private static string AsidePath(string path) => HiddenBeside(path, AsideEnding);

    private static string HiddenBeside(string path, string ending) =>
        Path.Join(Path.GetDirectoryName(path), $".{Path.GetFileName(path)}{ending}");

    private static void PrepareFolderOf(string path)
    {
        try
        {
            Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(path))!);
            OpenTemporary(StagingPath(path)).Dispose();
        }
        catch (Exception fault) when (DiskFault.Is(fault) || fault is ArgumentException)
        {
            throw InputException.Because($"{path}: cannot be written: {CauseWithoutPath(fault)}");
        }
    }

    private static void Attempt(string what, Action step)
    {
        try
        {
            step();
        }
        catch (Exception fault) when (DiskFault.Is(fault))
        {
            throw new IOException($"cannot {what}: {CauseWithoutPath(fault)}. {Unharmed}", fault);
        }
    }

    private static void DeleteLitter(IEnumerable<string> paths)
    {
        foreach (string path in paths.Where(File.Exists))
        {
            try
            {
                File.Delete(path);
            }
            catch (Exception fault) when (DiskFault.Is(fault))
            {
                // The outcome is settled, and a hidden file that stays behind does not alter it.
            }
        }
    }

    /// <summary>The runtime appends the staging path, which means nothing to the user.</summary>
    private static string CauseWithoutPath(Exception fault) => fault.Message.Split(" : '")[0].TrimEnd('.');

    /// <summary>
    /// The old files leave before the new ones come, so not even a crash leaves some of each. The first, which is the
    /// checkpoint if there is one, is exchanged in a single step, so that it is never missing.
    /// </summary>
    private void MoveAll()
    {
        var exchanged = written.Take(1).Where(path => !FileIdentity.IsLink(path));
        foreach (string path in removed.Concat(written).Except(exchanged).Where(File.Exists))
        {
            Attempt($"replace {path}", () => disk.Rename(path, AsidePath(path)));
            undoing.Push(() => disk.Rename(AsidePath(path), path));
        }

        foreach (string path in written)
        {
            Attempt($"write {path}", () => MoveIn(path));
        }
    }

    private void MoveIn(string path)
    {
        if (!File.Exists(path))
        {
            disk.Rename(StagingPath(path), path);
            undoing.Push(() => File.Delete(path));
            return;
        }

        try
        {
            disk.Exchange(StagingPath(path), path, keepAs: AsidePath(path));
        }
        catch when (File.Exists(path))
        {
            DeleteLitter([AsidePath(path)]);
            throw;
        }

        undoing.Push(() => disk.Rename(AsidePath(path), path));
    }

    private void Undo(Exception reason)
    {
        try
        {
            while (undoing.TryPop(out var undo))
            {
                undo();
            }
        }
        catch (Exception fault) when (DiskFault.Is(fault))
        {
            string cause = reason.Message.Replace($". {Unharmed}", "", StringComparison.Ordinal);
            throw new IOException(
                $"{cause}. Not all earlier files could be put back: the rest lie beside their places, "
                + $"as .NAME{AsideEnding}",
                fault);
        }
    }
}
