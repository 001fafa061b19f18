using System.Text.RegularExpressions;
using FastTrr.Input;

namespace FastTrr.IO.Experiments;

/// <summary>Thousands of files may each give the same kind of notice, which would bury the warnings.</summary>
internal static partial class NoticeDigest
{
    /// <summary>What differs between notices of one kind: the file, numbers, and whatever is quoted.</summary>
    [GeneratedRegex(@"^.*?(: | is not UTF)|[0-9]+|'.*'")]
    private static partial Regex Particulars { get; }

    /// <summary>The first notice of each kind, with a count of the others. It is lazy.</summary>
    public static IEnumerable<string> Of(IEnumerable<string> notices) => notices
        .Distinct()
        .GroupBy(notice => Particulars.Replace(notice, ""))
        .Select(kind => kind.Count() == 1
            ? kind.First()
            : $"{kind.First()} The same goes for {Spelling.Count(kind.Count() - 1, "other place")}.");
}
