using FastTrr.IO.Tables;
using FastTrr.IO.Text;

namespace FastTrr.IO.Storage;

/// <summary>The names that results have in a folder.</summary>
internal static class ResultNames
{
    /// <summary>Well within any file system's limit on names.</summary>
    private const int MostCharacters = 60;

    /// <summary>These have a figure for each value of their column "observable". A new table joins one list.</summary>
    private static readonly StoredTable[] DrawnTables = [ResponseTable.Stored, SweepTable.Stored, SpectrumTable.Stored];

    private static readonly StoredTable[] PlainTables = [MomentTable.Stored, SpectrumTable.ExactCurves];

    private static IEnumerable<StoredTable> Tables => DrawnTables.Concat(PlainTables);

    /// <summary>What a command is about to write.</summary>
    /// <param name="tables">Its tables.</param>
    /// <param name="csv">Whether they get copies.</param>
    /// <param name="drawn">The observables that get figures.</param>
    public static IEnumerable<string> Of(StoredTable[] tables, bool csv, IEnumerable<string> drawn) =>
    [
        .. tables.SelectMany(table => csv ? table.FileNames : [table.ParquetName]),
        .. tables.Intersect(DrawnTables).SelectMany(table => FiguresOf(table, drawn)),
    ];

    /// <summary>Gives each of some distinct observables a file of its own, such as responses-X.svg.</summary>
    public static IEnumerable<string> Figures(string prefix, IEnumerable<string> observables)
    {
        // Some file systems take names that differ only in letter case for the same file.
        HashSet<string> taken = new(StringComparer.OrdinalIgnoreCase);
        foreach (string observable in observables)
        {
            string stem = $"{prefix}-{SafeInFileName(observable)}";
            string name = $"{stem}.svg";
            for (int number = 2; taken.Contains(name); number++)
            {
                name = $"{stem}-{number}.svg";
            }

            taken.Add(name);
            yield return name;
        }
    }

    /// <summary>The checkpoint or a table that shows a folder to hold results, if there is one.</summary>
    public static string? AnyIn(string folder) => Tables
        .Select(table => table.ParquetName)
        .Prepend(Checkpoint.FileName)
        .FirstOrDefault(name => Authorship.IsOwn(Path.Join(folder, name)));

    /// <summary>The paths of what an earlier run wrote to a folder, under the names that it chose.</summary>
    public static string[] WrittenTo(string folder, IEnumerable<string> exceptNames)
    {
        string[] names =
        [
            Checkpoint.FileName,
            .. Tables.SelectMany(table => table.FileNames),
            .. DrawnTables.SelectMany(table => FiguresOf(table, ObservablesIn(table, folder))),
        ];
        return names
            .Except(exceptNames)
            .Select(name => Path.Join(folder, name))
            .Where(Authorship.IsOwn)
            .ToArray();
    }

    private static IEnumerable<string> FiguresOf(StoredTable table, IEnumerable<string> observables) =>
        Figures(prefix: Path.GetFileNameWithoutExtension(table.ParquetName), observables);

    /// <summary>Each once. None if the table is missing, damaged, or not FastTrr's.</summary>
    private static List<string> ObservablesIn(StoredTable stored, string folder)
    {
        if (!Authorship.IsOwn(Path.Join(folder, stored.ParquetName)))
        {
            return [];
        }

        using var notInputs = Inputs.Apart();
        try
        {
            using var table = stored.Open(folder);
            return [.. TextsOf(table, table.Require("observable")).Distinct()];
        }
        catch (InputException)
        {
            return [];
        }
    }

    private static IEnumerable<string> TextsOf(ParquetTable table, int column)
    {
        while (table.MoveNext())
        {
            yield return table.Text(column);
        }
    }

    private static string SafeInFileName(string observable) =>
        string.Concat(observable.Take(MostCharacters).Select(character => IsSafe(character) ? character : '_'));

    private static bool IsSafe(char character) => char.IsLetterOrDigit(character) || character is '-' or '_';
}
