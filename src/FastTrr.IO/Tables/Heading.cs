using System.Text.RegularExpressions;

namespace FastTrr.IO.Tables;

/// <summary>A column's heading is a name, perhaps with a unit: "rate (1/s)", "Time [ps]" or "x(nm)".</summary>
internal static partial class Heading
{
    /// <summary>A longer heading is not searched for a unit, which could take quadratic time.</summary>
    private const int Longest = 200;

    /// <summary>Directly after a name, a digit in brackets is an index, as in c_msd[4].</summary>
    [GeneratedRegex(@"(\s+[\(\[]|(?<=\w)[\(\[](?![0-9]+[\)\]]))(?<unit>[^,;|\t]*)[\)\]]$")]
    private static partial Regex Unit { get; }

    /// <summary>Columns without a heading are called c1, c2, and so on.</summary>
    public static string Default(int column) => $"c{column + 1}";

    public static bool IsDefault(string name) => name is ['c', _, ..] && name.Skip(1).All(char.IsAsciiDigit);

    public static string NameOf(string heading) => MayHaveUnit(heading) ? Unit.Replace(heading, "") : heading;

    /// <summary>What the headings of a series have in common: the r of r1, r2, r3.</summary>
    public static string StemOf(string heading) =>
        Cells.IsNumber(heading) ? "" : string.Concat(NameOf(heading).Where(char.IsLetter));

    /// <summary>Without its brackets. Empty if there is none.</summary>
    public static string UnitOf(string heading) =>
        MayHaveUnit(heading) ? Unit.Match(heading).Groups["unit"].Value.Trim() : "";

    /// <summary>Whether both units are known, and are not two spellings of one.</summary>
    public static bool UnitsDiffer(string first, string second) =>
        first != "" && second != "" && Spelled(first) != Spelled(second);

    /// <summary>
    /// The columns that a name fits best: exactly, or else in another letter case or without a unit, or else both.
    /// </summary>
    public static int[] Matches(IReadOnlyList<string> headings, string name)
    {
        bool InAnyCase(string text) => text.Equals(name, StringComparison.OrdinalIgnoreCase);
        Func<string, bool>[] ways =
        [
            heading => heading == name,
            heading => InAnyCase(heading) || NameOf(heading) == name,
            heading => InAnyCase(NameOf(heading)),
        ];
        foreach (var fits in ways)
        {
            int[] columns = [.. Enumerable.Range(0, headings.Count).Where(column => fits(headings[column]))];
            if (columns.Length > 0)
            {
                return columns;
            }
        }

        return [];
    }

    public static bool IsAmong(IReadOnlyList<string> headings, string name) => Matches(headings, name).Length > 0;

    private static bool MayHaveUnit(string heading) => heading is [.., ')' or ']'] && heading.Length <= Longest;

    /// <summary>There are two characters for micro, and many write u.</summary>
    private static string Spelled(string unit) => unit switch
    {
        "sec" or "second" or "seconds" => "s",
        "micron" or "microns" => "um",
        _ => unit.Replace('\u00B5', 'u').Replace('\u03BC', 'u').Replace(" ", ""),
    };
}
