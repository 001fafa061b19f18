using FastTrr.Input;
using FastTrr.IO.Tables;

namespace FastTrr.IO.Experiments.Wide;

/// <summary>A table with a trajectory in each column or row, and the choices that both layouts have to make.</summary>
/// <param name="Table">As the file has it.</param>
/// <param name="File">Its entry in <c>data.files</c>.</param>
/// <param name="Keys">What the user said of its shape.</param>
/// <param name="Variables">The names in the formulas.</param>
/// <param name="Counter">Gives the trajectories their ids.</param>
/// <param name="Notices">Is told what was assumed.</param>
internal sealed record WideFile(
    TableReader Table,
    DataFile File,
    DataKeys Keys,
    string[] Variables,
    TrajectoryCounter Counter,
    ICollection<string> Notices)
{
    /// <summary>What spreadsheets put beside or below the trajectories.</summary>
    private static readonly string[] Summaries = ["total", "sum", "mean", "average", "avg", "sd", "std", "sem"];

    public static bool IsSummary(string label) =>
        Summaries.Contains(Heading.NameOf(label), StringComparer.OrdinalIgnoreCase);

    public void Note(string text) => Notices.Add($"{Table.Name}: {text}");

    public InputException Fault(string cause) => InputException.Because($"{Table.Name}: {cause}");

    /// <summary>The columns that are no trajectory's values, but that ε or a formula needs.</summary>
    public int[] SharedColumns(string timeHeading)
    {
        if (!Variables.Any(name => Heading.IsAmong([Keys.Variable], name)))
        {
            throw Fault(
                $"with data.trajectories_in, the formulas must use {Spelling.Quote(Keys.Variable)}, "
                + "or the name that data.variable gives to the recorded quantity");
        }

        if (!Table.HasHeadings)
        {
            return [];
        }

        return Variables
            .Where(name => !Heading.IsAmong([Keys.Variable, timeHeading], name))
            .Select(Table.Require)
            .Append(Table.Find(Keys.Epsilon))
            .Where(column => column >= 0)
            .Distinct()
            .ToArray();
    }

    /// <summary>
    /// Those of the columns that hold values. Where most are named alike, as r1, r2, r3 are, the others are something
    /// else, such as an id or a mean.
    /// </summary>
    public int[] ValueColumnsAmong(IEnumerable<int> candidates)
    {
        int[] columns = [.. candidates];
        int[] series = [.. columns.Where(column => !IsSummary(Table.Columns[column]))];
        var alike = series.GroupBy(column => Heading.StemOf(Table.Columns[column])).MaxBy(group => group.Count());
        if (alike is null)
        {
            throw Fault("there are no columns left for the trajectories");
        }

        int[] values = 2 * alike.Count() > series.Length ? [.. alike] : series;
        if (values.Length < columns.Length)
        {
            string first = Spelling.Quote(Table.Columns[columns.Except(values).First()]);
            string count = Spelling.Count(columns.Length - values.Length, "column");
            Note($"left out {count} not named like the rest, such as {first}. data.columns can rename them.");
        }

        RequireOneUnit(values);
        return values;
    }

    private void RequireOneUnit(int[] columns)
    {
        string unit = Table.UnitOf(columns[0]);
        int other = columns.FirstOrDefault(column => Heading.UnitsDiffer(unit, Table.UnitOf(column)), -1);
        if (other >= 0)
        {
            throw Fault(
                $"column {Spelling.Quote(Table.Columns[columns[0]])} is in {unit}, but "
                + $"{Spelling.Quote(Table.Columns[other])} is in {Table.UnitOf(other)}; all must hold one quantity");
        }
    }
}
