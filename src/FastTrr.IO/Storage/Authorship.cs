using FastTrr.IO.Tables;
using FastTrr.IO.Text;

namespace FastTrr.IO.Storage;

/// <summary>
/// Tells FastTrr's own files from a user's. It goes by their content, so no record beside them can be lost or be out
/// of date, and the folders of every release are understood alike.
/// </summary>
internal static class Authorship
{
    /// <summary>The study that a submission's scripts run.</summary>
    public const string SubmittedStudy = "submitted-study.toml";

    public const string ShardScript = "shards.sbatch";

    /// <summary>Far beyond any figure or script, and still quick to read.</summary>
    private const long LargestText = 200_000_000;

    /// <summary>False too for a file that is missing, or damaged beyond recognition.</summary>
    public static bool IsOwn(string path)
    {
        // FastTrr makes no links. A pipe, which could block a reader for ever, has no length.
        if (!File.Exists(path) || FileIdentity.IsLink(path) || new FileInfo(path).Length == 0)
        {
            return false;
        }

        using var notInputs = Inputs.Apart();
        try
        {
            return HasOwnContent(path);
        }
        catch (Exception fault) when (fault is InputException or IOException or UnauthorizedAccessException)
        {
            return false;
        }
    }

    private static bool HasOwnContent(string path)
    {
        string name = Path.GetFileName(path);
        if (name == SubmittedStudy)
        {
            return IsOwnScript(Path.Join(Path.GetDirectoryName(path), ShardScript), mayBeEdited: true);
        }

        if (name == Checkpoint.FileName)
        {
            return IsCheckpoint(path);
        }

        if (Seal.IsFigure(path))
        {
            return IsOwnFigure(path);
        }

        if (Seal.IsScript(path))
        {
            return IsOwnScript(path, mayBeEdited: false);
        }

        return Path.GetExtension(name) switch
        {
            ".parquet" => IsStoredTable(path),
            ".csv" => IsCopyOfStoredTable(path),
            _ => false,
        };
    }

    private static bool IsCheckpoint(string path)
    {
        using var file = InputFile.OpenBytes(path);
        return Checkpoint.Magic.SequenceEqual(InputFile.Peek(file, Checkpoint.Magic.Length));
    }

    /// <summary>A file of paths has the format too, but is no result, whatever the user called it.</summary>
    private static bool IsStoredTable(string path)
    {
        using var table = new ParquetTable(path);
        return table.Metadata.ContainsKey(CommonMetadata.PartialKey);
    }

    private static bool IsCopyOfStoredTable(string path)
    {
        string original = Path.ChangeExtension(path, ".parquet");
        return IsOwn(original) && CsvCopy.Matches(path, original);
    }

    private static bool IsOwnFigure(string path)
    {
        // The mark follows the XML declaration.
        string text = TextOf(path);
        return text.Split('\n', count: 3).Take(2).Contains(OutputFolder.FigureMark) && !Seal.IsBroken(path, text);
    }

    private static bool IsOwnScript(string path, bool mayBeEdited)
    {
        string text = TextOf(path);
        bool looksOwn = text.StartsWith("#!/bin/bash\n#SBATCH --job-name=fasttrr", StringComparison.Ordinal)
            && text.Contains(" || exit 1\n", StringComparison.Ordinal);
        return looksOwn && (mayBeEdited || !Seal.IsBroken(path, text));
    }

    private static string TextOf(string path)
    {
        using var reader = new StreamReader(InputFile.OpenBytes(path, LargestText));
        return reader.ReadToEnd();
    }
}
