using FastTrr.Input;
using FastTrr.IO.Experiments.Wide;
using FastTrr.IO.Tables;

namespace FastTrr.IO.Experiments;

/// <summary>Where one file has the formulas' variables, the time, the trajectory and ε.</summary>
internal sealed class DataColumns
{
    /// <summary>So many headings such as r1, r2, r3 are a series.</summary>
    private const int ShortestSeries = 3;

    private const string IfWide =
        "If each column or row is a trajectory, set data.trajectories_in = \"columns\" or \"rows\"";

    private readonly TableReader table;
    private readonly ICollection<string> notices;

    public DataColumns(
        TableReader table, DataFile file, DataKeys keys, RowFormulas formulas, ICollection<string> notices)
    {
        this.table = table;
        this.notices = notices;
        Epsilon = FindEpsilon(file, keys);
        Variables = [.. formulas.Variables.Select(name => table.Require(name, AdviceFor(name, keys)))];
        if (table is WideTable)
        {
            Time = WideTable.TimeColumn;
            Trajectory = WideTable.IdColumn;
        }
        else
        {
            Time = TimeColumnSearch.Find(table, keys, notices);
            Trajectory = FindTrajectory(file, keys);
        }

        NoteHiddenColumns(formulas);
    }

    /// <summary>In the order of the formulas' variables.</summary>
    public int[] Variables { get; }

    /// <summary>Null if the rows are counted.</summary>
    public int? Time { get; }

    /// <summary>Null if the file is one trajectory.</summary>
    public int? Trajectory { get; }

    /// <summary>Null if the whole file has one ε.</summary>
    public int? Epsilon { get; }

    /// <summary>For a file that is all the data there are. One trajectory gives no error bar.</summary>
    public void QuestionLoneTrajectory()
    {
        int used = Variables.Append(Time ?? -1).Append(Epsilon ?? -1).Where(index => index >= 0).Distinct().Count();
        if (Trajectory is not null || used == table.Columns.Count)
        {
            return;
        }

        string? only = table.HasHeadings && Variables is [int column] ? table.Columns[column] : null;
        int alike = only is null ? 0 : table.Columns.Count(other => Heading.StemOf(other) == Heading.StemOf(only));
        if (alike >= ShortestSeries)
        {
            throw InputException.Because(
                $"{table.Name}: only one of {alike} columns like {Spelling.Quote(only!)} is used,",
                $"as the only trajectory. {IfWide}, and call the quantity x, or what data.variable says");
        }

        notices.Add($"{table.Name}: this was read as one trajectory. {IfWide}; for a column of ids, data.trajectory.");
    }

    private string AdviceFor(string variable, DataKeys keys)
    {
        if (table.Columns.Count == 1)
        {
            return "A lone column without a heading has the name in data.variable";
        }

        if (table is WideTable || variable != keys.Variable)
        {
            return table.HasHeadings ? "" : "data.columns gives the columns names";
        }

        return table.HasHeadings ? IfWide : $"data.columns gives the columns names. {IfWide}";
    }

    private int? FindTrajectory(DataFile file, DataKeys keys)
    {
        if (keys.Trajectory is null)
        {
            return null;
        }

        return file.IdIsFromFolder && !Heading.IsAmong(table.Columns, keys.Trajectory)
            ? null
            : table.Require(keys.Trajectory);
    }

    private int? FindEpsilon(DataFile file, DataKeys keys)
    {
        int column = table.Find(keys.Epsilon);
        if (column >= 0)
        {
            return column;
        }

        if (file.Epsilon is null)
        {
            throw InputException.Because(
                $"{table.Name}: there is no column {Spelling.Quote(keys.Epsilon)};",
                $"give the file's ε in data.files, as {{ path = …, epsilon = 0.1 }}");
        }

        return null;
    }

    /// <summary>A column may have a name that formulas take for a number.</summary>
    private void NoteHiddenColumns(RowFormulas formulas)
    {
        var constants = formulas.All
            .Where(formula => formula.Variables.Count == 0)
            .Select(formula => formula.Text.Trim());
        foreach (string name in constants.Append("pi").Except(formulas.Variables, StringComparer.OrdinalIgnoreCase))
        {
            if (Heading.IsAmong(table.Columns, name))
            {
                notices.Add($"In formulas {name} is the number. Write `{name}` in backticks for the column.");
            }
        }
    }
}
