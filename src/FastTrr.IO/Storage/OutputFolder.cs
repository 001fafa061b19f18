using static System.IO.Path;

namespace FastTrr.IO.Storage;

/// <summary>A folder that this process alone writes results to, for as long as it holds this object.</summary>
internal sealed class OutputFolder : IDisposable
{
    /// <summary>Stands at the start of every figure, so that it can be told from a user's own file.</summary>
    public const string FigureMark = "<!-- Drawn by fasttrr -->";

    private const string LockName = ".fasttrr.lock";

    private readonly FileStream lockFile;
    private readonly bool isNew;
    private readonly List<string> removed = [];

    /// <summary>
    /// Creates the folder if need be. The operating system drops the lock when the process dies, however it does.
    /// </summary>
    public OutputFolder(string path)
    {
        Path = path;
        isNew = !Directory.Exists(path);
        try
        {
            Directory.CreateDirectory(path);
            lockFile = StagedFiles.OpenTemporary(this[LockName]);
        }
        catch (IOException) when (File.Exists(this[LockName]))
        {
            throw InputException.Because($"{path}: another run is writing to this folder");
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw InputException.Because($"{path}: the output folder cannot be written: {fault.Message}");
        }
    }

    public string Path { get; }

    /// <summary>Which of the files that are there may go.</summary>
    public Overwrite Overwrite { get; init; } = Overwrite.OwnFiles(force: false);

    /// <summary>The names of earlier results that were deleted, and have not been written again.</summary>
    public IEnumerable<string> Removed => removed.Where(name => !File.Exists(this[name]));

    /// <summary>The path of a file in the folder.</summary>
    public string this[string name] => Join(Path, name);

    /// <summary>Takes a folder, and refuses it with the given remedy if it holds results that it may not.</summary>
    public static OutputFolder Claim(string path, Overwrite overwrite, bool mayHoldResults, string remedy)
    {
        var folder = new OutputFolder(path) { Overwrite = overwrite };
        try
        {
            if (!mayHoldResults)
            {
                folder.RefuseEarlierResults(remedy);
            }

            return folder;
        }
        catch
        {
            folder.Dispose();
            throw;
        }
    }

    public void RefuseEarlierResults(string remedy)
    {
        string? found = ResultNames.AnyIn(Path);
        if (found is not null)
        {
            throw InputException.Because($"{Path} already holds results ({found}); {remedy}");
        }
    }

    /// <summary>Refuses now, before any work, the names that could not be written after it.</summary>
    public void CheckAhead(IEnumerable<string> names) => Overwrite.Check(names.Select(name => this[name]));

    /// <summary>Writes files together, and leaves any others as they are. Returns their names.</summary>
    public IReadOnlyList<string> Add(IEnumerable<OutputFile> files) => Commit([.. files], stale: []);

    /// <summary>Puts a new set of results in the place of an earlier one. Returns the new names.</summary>
    public IReadOnlyList<string> Replace(IEnumerable<OutputFile> files)
    {
        OutputFile[] all = [.. files];
        string[] earlier = ResultNames.WrittenTo(Path, exceptNames: all.Select(file => file.Name));
        return Commit(all, stale: [.. earlier.Except(Overwrite.InputsAmong(earlier))]);
    }

    public void Dispose()
    {
        lockFile.Dispose();
        try
        {
            if (isNew && !Directory.EnumerateFileSystemEntries(Path).Any())
            {
                Directory.Delete(Path);
            }
        }
        catch (IOException)
        {
            // Another run has just moved in, or the folder is gone. Either way it is no longer ours to tidy.
        }
    }

    private string[] Commit(OutputFile[] files, string[] stale)
    {
        using var staged = new StagedFiles(Overwrite);
        foreach (var file in files)
        {
            staged.Add(this[file.Name], file.Write);
        }

        staged.Remove(stale);
        staged.Commit();
        removed.AddRange(stale.Select(path => GetFileName(path)));
        return [.. files.Select(file => file.Name)];
    }
}
