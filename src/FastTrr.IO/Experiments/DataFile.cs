using System.Globalization;
using System.Text.RegularExpressions;
using FastTrr.IO.Studies;
using FastTrr.IO.Toml;

namespace FastTrr.IO.Experiments;

/// <summary>One file of recorded data.</summary>
/// <param name="Path">Where it is.</param>
/// <param name="Epsilon">Its setup, or null if a column says.</param>
/// <param name="Id">Its trajectory's id, for when it holds just one.</param>
internal sealed partial record DataFile(string Path, double? Epsilon, long Id)
{
    /// <summary>Eighteen digits always fit in a long.</summary>
    [GeneratedRegex("[0-9]{1,18}")]
    private static partial Regex Digits { get; }

    /// <summary>The files that <c>data.files</c> lists, with their patterns expanded.</summary>
    public static List<DataFile> Expand(Node files, Document document)
    {
        List<DataFile> found = [];
        HashSet<string> fullPaths = [];
        foreach (var entry in files.Value as List<Node> ?? [files])
        {
            // An entry is { path = …, epsilon = … }, or just the path.
            var keys = entry.Value is Section ? new KeySet(entry, "path", "epsilon") : null;
            string pattern = document.PathOf(keys?.Required("path") ?? entry);
            string[] paths = FilePattern.Expand(pattern);
            double? epsilon = keys?["epsilon"]?.AsNumber();
            if (paths.Length == 0)
            {
                throw entry.Fault($"no file matches {pattern}");
            }

            AddOnce(paths, fullPaths, entry);
            if (epsilon is not null && !double.IsFinite(epsilon.Value))
            {
                throw entry.Fault($"epsilon is not finite");
            }

            long[] ids = Ids(paths, earlierInSetup: found.Count(file => file.Epsilon == epsilon));
            found.AddRange(paths.Zip(ids, (path, id) => new DataFile(path, epsilon, id)));
        }

        if (found.Count == 0)
        {
            throw files.Fault($"lists no files");
        }

        return found;
    }

    private static void AddOnce(string[] paths, HashSet<string> fullPaths, Node entry)
    {
        foreach (string path in paths)
        {
            bool isNew = fullPaths.Add(System.IO.Path.GetFullPath(path));
            if (!isNew)
            {
                throw entry.Fault($"{path} is listed twice");
            }
        }
    }

    /// <summary>
    /// Files of different setups that share their noise must get the same id. It is the last number in the paths that
    /// tells them all apart, as 12 in run12_eps0.1.xvg, and otherwise the position among the setup's files.
    /// </summary>
    private static long[] Ids(string[] paths, int earlierInSetup)
    {
        if (paths.Length == 1)
        {
            return [earlierInSetup];
        }

        long[][] numbersByPath = [.. paths.Select(NumbersIn)];
        int fewestNumbers = numbersByPath.Min(numbers => numbers.Length);
        for (int fromEnd = 1; fromEnd <= fewestNumbers; fromEnd++)
        {
            long[] ids = [.. numbersByPath.Select(numbers => numbers[^fromEnd])];
            if (ids.Distinct().Count() == paths.Length)
            {
                return ids;
            }
        }

        return [.. Enumerable.Range(earlierInSetup, paths.Length)];
    }

    private static long[] NumbersIn(string path) =>
        [.. Digits.Matches(path).Select(match => long.Parse(match.Value, CultureInfo.InvariantCulture))];
}
