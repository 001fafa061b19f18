using static System.IO.Path;

namespace FastTrr.IO.Storage;

/// <summary>A folder that this process alone writes results to, for as long as it holds this object.</summary>
internal sealed class OutputFolder : IDisposable
{
    /// <summary>Stands at the start of every figure, so that a stale one can be told from a user's own file.</summary>
    public const string FigureMark = "<!-- Drawn by fasttrr -->";

    private const string LockName = ".fasttrr.lock";

    /// <summary>The files that count as results, apart from the figures.</summary>
    private static readonly string[] ResultNames =
    [
        Checkpoint.FileName,
        .. ResponseTable.Stored.FileNames,
        .. MomentTable.Stored.FileNames,
        .. SweepTable.Stored.FileNames,
    ];

    private readonly FileStream lockFile;
    private readonly bool isNew;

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

    /// <summary>The path of a file in the folder.</summary>
    public string this[string name] => Join(Path, name);

    /// <summary>Takes a folder, and refuses it with the given remedy if it holds results that it may not.</summary>
    public static OutputFolder Claim(string path, bool mayHoldResults, string remedy)
    {
        var folder = new OutputFolder(path);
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

    public bool Holds(string name) => File.Exists(this[name]);

    public void RefuseEarlierResults(string remedy)
    {
        string? found = ResultNames.FirstOrDefault(Holds);
        if (found is not null)
        {
            throw InputException.Because($"{Path} already holds results ({found}); {remedy}");
        }
    }

    /// <summary>Writes files together, and leaves any others as they are. Returns their names.</summary>
    public IReadOnlyList<string> Add(IEnumerable<OutputFile> files)
    {
        using var staged = new StagedFiles();
        List<string> names = [];
        foreach (var file in files)
        {
            staged.Add(this[file.Name], file.Write);
            names.Add(file.Name);
        }

        staged.Commit();
        return names;
    }

    /// <summary>Writes a new set of results, and then removes what is left of an earlier set.</summary>
    /// <param name="files">The new set.</param>
    /// <param name="alreadyWritten">The name of a file of the new set that is in place, if there is one.</param>
    /// <returns>The names of the new set.</returns>
    public IReadOnlyList<string> Replace(IEnumerable<OutputFile> files, string? alreadyWritten = null)
    {
        List<string> names = alreadyWritten is null ? [] : [alreadyWritten];
        names.AddRange(Add(files.Where(file => file.Name != alreadyWritten)));
        RemoveResults(except: names);
        return names;
    }

    /// <summary>Deletes the checkpoint, tables and figures, but never a file of the user's own.</summary>
    public void RemoveResults(IEnumerable<string> except)
    {
        string[] figures = [.. Directory.EnumerateFiles(Path, "*.svg").Select(path => GetFileName(path))];
        string[] results = [.. ResultNames.Where(Holds), .. figures.Where(IsOwnFigure)];
        foreach (string name in results.Except(except))
        {
            File.Delete(this[name]);
        }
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

    private bool IsOwnFigure(string name)
    {
        string prefix = name.Split('-')[0];
        if (prefix is not ("responses" or "sweep"))
        {
            return false;
        }

        // The mark follows the XML declaration.
        return File.ReadLines(this[name]).Take(2).Contains(FigureMark);
    }
}
