using System.Text.RegularExpressions;
using Microsoft.Extensions.FileSystemGlobbing;

namespace FastTrr.IO.Experiments;

/// <summary>Expands paths that hold * or **, or that name a folder.</summary>
internal static partial class FilePattern
{
    /// <summary>Longer than any number in a file's name.</summary>
    private const int PaddedDigits = 40;

    [GeneratedRegex("[0-9]+")]
    private static partial Regex Digits { get; }

    /// <summary>
    /// The file of that very name, or else the matching files, or else all files below the matching folders. They are
    /// sorted by their characters, and none is hidden.
    /// </summary>
    public static string[] Expand(string pattern)
    {
        if (File.Exists(pattern))
        {
            return [pattern];
        }

        string[] files = ExpandWildcards(pattern);
        if (files.Length > 0 || pattern == "")
        {
            return files;
        }

        // Spark and Arrow keep their own records, such as _SUCCESS, among the parts of a table.
        string folder = pattern.TrimEnd('/');
        int depth = folder.Split('/').Length;
        bool IsPart(string path) => !path.Split('/').Skip(depth).Any(name => name is ['_' or '.', ..]);
        return [.. ExpandWildcards($"{folder}/**/*").Where(IsPart)];
    }

    /// <summary>What to sort by so that part 2 comes before part 10.</summary>
    public static string InNumberOrder(string path) =>
        Digits.Replace(path, run => run.Value.PadLeft(PaddedDigits, '0'));

    private static string[] ExpandWildcards(string pattern)
    {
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
