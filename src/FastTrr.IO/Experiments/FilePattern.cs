using Microsoft.Extensions.FileSystemGlobbing;

namespace FastTrr.IO.Experiments;

/// <summary>Expands paths that hold * or **.</summary>
internal static class FilePattern
{
    /// <summary>The file of that very name, or else the matching files in sorted order, without hidden ones.</summary>
    public static string[] Expand(string pattern)
    {
        if (File.Exists(pattern))
        {
            return [pattern];
        }

        int wildcard = pattern.IndexOf('*');
        if (wildcard < 0)
        {
            return [];
        }

        // The matcher would throw on either.
        bool climbsAfterWildcard = pattern[wildcard..].Contains("..", StringComparison.Ordinal);
        if (climbsAfterWildcard || pattern.Contains('\0'))
        {
            return [];
        }

        int folderLength = pattern.LastIndexOf('/', wildcard) + 1;
        return Match(folder: pattern[..folderLength], pattern[folderLength..]);
    }

    /// <summary>The paths begin with the folder as the user wrote it, since they appear in messages.</summary>
    private static string[] Match(string folder, string pattern)
    {
        string root = folder == "" ? "." : folder;
        return new Matcher(StringComparison.OrdinalIgnoreCase)
            .AddInclude(pattern)
            .GetResultsInFullPath(root)
            .Where(path => !Path.GetFileName(path).StartsWith('.'))
            .Select(path => Path.Join(folder, Path.GetRelativePath(root, path)))
            .Order(StringComparer.Ordinal)
            .ToArray();
    }
}
