using System.Globalization;
using System.Text.RegularExpressions;
using FastTrr.IO.Studies;
using FastTrr.IO.Tables;
using FastTrr.IO.Text;
using FastTrr.IO.Toml;
using static System.FormattableString;

namespace FastTrr.IO.Experiments;

/// <summary>One file of recorded data.</summary>
/// <param name="Path">Where it is.</param>
/// <param name="Epsilon">Its setup, from <c>data.files</c> or its folder's name. Null if a column says.</param>
/// <param name="Id">Its trajectory's id, for when it holds just one.</param>
internal sealed partial record DataFile(string Path, double? Epsilon, long Id)
{
    /// <summary>Eighteen digits always fit in a long.</summary>
    [GeneratedRegex("[0-9]{1,18}")]
    private static partial Regex Digits { get; }

    /// <summary>The array in a file that may hold several.</summary>
    public string? Dataset { get; init; }

    /// <summary>Whether a folder such as trajectory=7 gave the id.</summary>
    public bool IdIsFromFolder { get; init; }

    /// <summary>The files that <c>data.files</c> lists, with their patterns expanded.</summary>
    public static List<DataFile> Expand(Node files, DataKeys keys, Document document)
    {
        List<DataFile> found = [];
        HashSet<(string FullPath, string? Dataset)> listed = [];
        foreach (var entry in files.Value as List<Node> ?? [files])
        {
            foreach (DataFile file in FilesOf(entry, keys, document, earlier: found))
            {
                bool isNew = listed.Add((System.IO.Path.GetFullPath(file.Path), file.Dataset));
                if (!isNew)
                {
                    throw entry.Fault($"{file.Path} is listed twice");
                }

                found.Add(file);
            }
        }

        if (found.Count == 0)
        {
            throw files.Fault($"lists no files");
        }

        return found;
    }

    /// <summary>An entry is <c>{ path = …, epsilon = …, dataset = … }</c>, or just the path.</summary>
    private static DataFile[] FilesOf(Node entry, DataKeys keys, Document document, List<DataFile> earlier)
    {
        var given = entry.Value is Section ? new KeySet(entry, "path", "epsilon", "dataset") : null;
        string pattern = document.PathOf(given?.Required("path") ?? entry);
        string[] paths = FilePattern.Expand(pattern);
        if (paths.Length == 0)
        {
            throw entry.Fault($"no file matches {pattern}");
        }

        double? stated = given?["epsilon"]?.AsNumber();
        if (stated is not null && !double.IsFinite(stated.Value))
        {
            throw entry.Fault($"epsilon is not finite");
        }

        List<DataFile> files = [];
        foreach (var setup in paths.GroupBy(path => EpsilonOf(path, stated, keys.Epsilon, document.Notices)))
        {
            long[] ids = Ids([.. setup], earlierInSetup: earlier.Count(file => file.Epsilon == setup.Key));
            foreach (var (path, id) in setup.Zip(ids))
            {
                string? partition = keys.Trajectory is null ? null : Partition(path, keys.Trajectory);
                files.Add(new DataFile(path, setup.Key, partition is null ? id : TableReader.IdOf(partition))
                {
                    Dataset = given?["dataset"]?.AsText(),
                    IdIsFromFolder = partition is not null,
                });
            }
        }

        return [.. files.OrderBy(file => FilePattern.InNumberOrder(file.Path), StringComparer.Ordinal)];
    }

    private static double? EpsilonOf(string path, double? stated, string column, List<string> notices)
    {
        string? partition = Partition(path, column);
        if (!Numbers.TryParse(partition, decimalComma: false, out double epsilon) || !double.IsFinite(epsilon))
        {
            return stated;
        }

        if (stated is not null && stated != epsilon)
        {
            notices.Add(Invariant($"{path}: its folder says ε = {epsilon}, but {stated} from data.files was used."));
        }

        return stated ?? epsilon;
    }

    /// <summary>A value that a partitioned table keeps in a folder's name, as in epsilon=0.1.</summary>
    private static string? Partition(string path, string column)
    {
        string? folder = path
            .Split('/', '\\')
            .SkipLast(1)
            .LastOrDefault(name => name.StartsWith($"{column}=", StringComparison.OrdinalIgnoreCase));
        return folder is null ? null : Uri.UnescapeDataString(folder[(column.Length + 1)..]);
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
