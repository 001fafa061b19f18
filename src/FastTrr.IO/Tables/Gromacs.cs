using System.Text.RegularExpressions;

namespace FastTrr.IO.Tables;

/// <summary>
/// GROMACS's .xvg files. Lines that start with @ tell a plotting program what to draw. The first column is the time,
/// and the others are named in lines such as <c>@ s0 legend "x"</c>.
/// </summary>
internal static partial class Gromacs
{
    [GeneratedRegex("""^@\s*s(?<set>[0-9]{1,4})\s+legend\s+"(?<name>.*)"\s*$""")]
    private static partial Regex Legend { get; }

    public static bool Recognises(IEnumerable<string> lines) => lines.Any(line => line.StartsWith('@'));

    /// <summary>The names of all columns, from the lines above the rows.</summary>
    public static string[] Headings(IEnumerable<string> preamble, int width)
    {
        var legends = preamble
            .Select(line => Legend.Match(line))
            .Where(match => match.Success)
            .ToLookup(match => match.Groups["set"].Value, match => match.Groups["name"].Value);

        List<string> headings = ["t"];
        for (int column = 1; column < width; column++)
        {
            int set = column - 1;
            headings.Add(legends[$"{set}"].FirstOrDefault() ?? Layout.DefaultName(column));
        }

        return [.. headings];
    }
}
