using FastTrr.IO.Tables;

namespace FastTrr.IO.Storage;

/// <summary>A folder that this process alone writes results to, for as long as it holds this object.</summary>
internal sealed class OutputFolder : IDisposable
{
    /// <summary>Stands at the start of every figure, so that a stale one can be told from a user's own file.</summary>
    public const string FigureMark = "<!-- Drawn by fasttrr -->";

    private static readonly string[] ResultNames =
        [Checkpoint.FileName, .. ((string[])["responses", "moments", "sweep"]).SelectMany(name => (string[])[$"{name}.parquet", $"{name}.csv"])];

    private readonly FileStream claim;
    private readonly bool isNew;

    /// <summary>Creates the folder if need be. The operating system drops the lock when the process dies, however it does.</summary>
    public OutputFolder(string path)
    {
        (Path, isNew) = (path, !Directory.Exists(path));
        string lockPath = System.IO.Path.Join(path, ".fasttrr.lock");
        try
        {
            Directory.CreateDirectory(path);
            claim = new FileStream(lockPath, FileMode.OpenOrCreate, FileAccess.Write, FileShare.None, 1, FileOptions.DeleteOnClose);
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw fault is IOException && File.Exists(lockPath)
                ? InputException.Because($"{path}: another run is writing to this folder")
                : InputException.Because($"{path}: the output folder cannot be written: {fault.Message}");
        }
    }

    public string Path { get; }

    public string this[string name] => System.IO.Path.Join(Path, name);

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

    /// <summary>For a single file: creates its folder, and finds out before any work whether it can be written.</summary>
    public static void PrepareFor(string file)
    {
        try
        {
            Directory.CreateDirectory(System.IO.Path.GetDirectoryName(System.IO.Path.GetFullPath(file))!);
            new FileStream(StagedFiles.StagingPath(file), FileMode.OpenOrCreate, FileAccess.Write, FileShare.None, 1, FileOptions.DeleteOnClose).Dispose();
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw InputException.Because($"{file}: cannot be written: {fault.Message}");
        }
    }

    public static IEnumerable<(string Name, Action<Stream> Write)> Table(string name, IReadOnlyList<Column> columns, Dictionary<string, string> metadata, bool csv)
    {
        void Write(ITableWriter writer)
        {
            writer.Write(columns);
            writer.Finish();
        }

        yield return ($"{name}.parquet", stream => Write(new ParquetTableWriter(stream, metadata)));
        if (csv)
        {
            yield return ($"{name}.csv", stream => Write(new CsvTableWriter(stream)));
        }
    }

    public void RefuseEarlierResults(string remedy)
    {
        if (Array.Find(ResultNames, name => File.Exists(this[name])) is { } found)
        {
            throw InputException.Because($"{Path} already holds results ({found}); {remedy}");
        }
    }

    /// <summary>Writes files together, and leaves any others as they are.</summary>
    public IReadOnlyList<string> Add(IEnumerable<(string Name, Action<Stream> Write)> files)
    {
        using var staged = new StagedFiles();
        foreach (var (name, write) in files)
        {
            staged.Add(this[name], write);
        }

        staged.Commit();
        return [.. staged.Paths.Select(path => System.IO.Path.GetFileName(path))];
    }

    /// <summary>Writes a new set of results, and then removes what is left of an earlier set. A file that <paramref name="isWritten"/> names is part of the new set already.</summary>
    public IReadOnlyList<string> Replace(IEnumerable<(string Name, Action<Stream> Write)> files, string? isWritten = null)
    {
        string[] written = [.. isWritten is null ? [] : (string[])[isWritten], .. Add(files.Where(file => file.Name != isWritten))];
        var figures = Directory.EnumerateFiles(Path, "*.svg").Select(path => System.IO.Path.GetFileName(path))
            .Where(name => name.Split('-')[0] is "responses" or "sweep" && File.ReadLines(this[name]).Take(2).Contains(FigureMark));
        ResultNames.Concat(figures).Except(written).Select(name => this[name]).Where(File.Exists).ToList().ForEach(File.Delete);
        return written;
    }

    public void Dispose()
    {
        claim.Dispose();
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
}
