using System.Text.RegularExpressions;
using FastTrr.IO.Studies;
using FastTrr.IO.Toml;
using Microsoft.Extensions.FileSystemGlobbing;

namespace FastTrr.IO.Experiments;

/// <summary>One file of recorded data.</summary>
/// <param name="Path">Where it is.</param>
/// <param name="Epsilon">Its setup, or null if a column says.</param>
/// <param name="Id">Its trajectory's id, for when it holds just one.</param>
internal sealed partial record DataFile(string Path, double? Epsilon, long Id)
{
    [GeneratedRegex("[0-9]{1,18}")]
    private static partial Regex Digits { get; }

    /// <summary>The files that <c>data.files</c> lists, with their patterns expanded.</summary>
    public static List<DataFile> Expand(Node files, Document document)
    {
        List<DataFile> found = [];
        HashSet<string> seen = [];
        foreach (var entry in files.Value as List<Node> ?? [files])
        {
            var keys = entry.Value is Section ? new KeySet(entry, "path", "epsilon") : null;
            string pattern = document.PathOf(keys?.Required("path") ?? entry);
            string[] paths = File.Exists(pattern) ? [pattern] : Match(pattern);
            double? epsilon = keys?["epsilon"]?.AsNumber();
            string? twice = paths.FirstOrDefault(path => !seen.Add(System.IO.Path.GetFullPath(path)));
            if (paths.Length == 0 || twice is not null || !double.IsFinite(epsilon ?? 0))
            {
                throw entry.Fault($"{(paths.Length == 0 ? $"no file matches {pattern}" : twice is not null ? $"{twice} is listed twice" : "epsilon is not finite")}");
            }

            found.AddRange(paths.Zip(Ids(paths, found.Count(file => file.Epsilon == epsilon)), (path, id) => new DataFile(path, epsilon, id)));
        }

        return found.Count > 0 ? found : throw files.Fault($"lists no files");
    }

    private static string[] Match(string pattern)
    {
        int wildcard = pattern.IndexOf('*'), split = wildcard < 0 ? -1 : pattern.LastIndexOf('/', wildcard);
        string root = split < 0 ? "." : pattern[..(split + 1)];
        if (wildcard < 0 || pattern.IndexOf("..", wildcard, StringComparison.Ordinal) >= 0 || pattern.Contains('\0'))
        {
            return [];
        }

        var matches = new Matcher(StringComparison.OrdinalIgnoreCase).AddInclude(pattern[(split + 1)..]).GetResultsInFullPath(root)
            .Where(path => !System.IO.Path.GetFileName(path).StartsWith('.'));
        return [.. matches.Select(path => System.IO.Path.Join(split < 0 ? "" : root, System.IO.Path.GetRelativePath(root, path))).Order(StringComparer.Ordinal)];
    }

    /// <summary>
    /// Files of different setups that share their noise must get the same id. It is the last number in the
    /// paths that tells them all apart, as 12 in run12_eps0.1.xvg, and otherwise the position among the setup's files.
    /// </summary>
    private static IEnumerable<long> Ids(string[] paths, int earlier)
    {
        long[][] numbers = [.. paths.Select(path => Digits.Matches(path).Select(match => long.Parse(match.Value, null)).Reverse().ToArray())];
        return Enumerable.Range(0, paths.Length > 1 ? numbers.Min(list => list.Length) : 0)
            .Select(position => numbers.Select(list => list[position]))
            .FirstOrDefault(ids => ids.Distinct().Count() == paths.Length) ?? Enumerable.Range(earlier, paths.Length).Select(i => (long)i);
    }
}
