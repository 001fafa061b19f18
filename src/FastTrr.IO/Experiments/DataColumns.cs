using FastTrr.Input;
using FastTrr.IO.Tables;
using FastTrr.IO.Text;
using FastTrr.IO.Toml;

namespace FastTrr.IO.Experiments;

/// <summary>Opens data files, and finds the time, the trajectory and ε in them as <c>[data]</c> directs.</summary>
internal sealed class DataColumns(KeySet data)
{
    /// <summary>The names of the time in plain tables, PLUMED and LAMMPS.</summary>
    private static readonly string[] UsualTimes = ["time", "TimeStep", "t"];

    private readonly string? time = data["time"]?.AsText();
    private readonly string? trajectory = data["trajectory"]?.AsText();
    private readonly string epsilon = data["epsilon"]?.AsText() ?? "epsilon";
    private readonly string[]? headings = data["columns"]?.AsItems().Select(item => item.AsText()).ToArray();

    /// <summary>The formulas' variables help to recognise the headings of a text file.</summary>
    public TableReader Open(string path, string[] variables, List<string> notices)
    {
        if (path.EndsWith(".parquet", StringComparison.OrdinalIgnoreCase) || ParquetTable.Recognises(path))
        {
            return new ParquetTable(path);
        }

        List<string> wanted = [.. variables];
        if (time is not null)
        {
            wanted.Add(time);
        }

        if (trajectory is not null)
        {
            wanted.Add(trajectory);
        }

        return new TextTable(InputFile.OpenText(path, notices), path, [.. wanted.Distinct()], numeric: true, headings);
    }

    public int FindTime(TableReader table)
    {
        // T may be a temperature, so any exact match comes before one in another letter case.
        string[] names = TimeNames();
        string? found = names.FirstOrDefault(table.Columns.Contains);
        found ??= names.FirstOrDefault(name => table.Find(name) >= 0);
        if (found is not null)
        {
            return table.Require(found);
        }

        bool isFirstColumn = time is null && table is TextTable { HasHeadings: false };
        return isFirstColumn ? 0 : table.Require(time ?? "t");
    }

    /// <summary>Null if each file is one trajectory.</summary>
    public int? FindTrajectory(TableReader table) => trajectory is null ? null : table.Require(trajectory);

    /// <summary>Null if only <c>data.files</c> gives the file's ε.</summary>
    public int? FindEpsilon(TableReader table, DataFile file)
    {
        int column = table.Find(epsilon);
        if (column >= 0)
        {
            return column;
        }

        if (file.Epsilon is null)
        {
            throw InputException.Because(
                $"{file.Path}: there is no column {Spelling.Quote(epsilon)};",
                $"give the file's ε in data.files, as {{ path = …, epsilon = 0.1 }}");
        }

        return null;
    }

    /// <summary>The names to try in turn. The usual ones stand for one another.</summary>
    private string[] TimeNames()
    {
        if (time is null)
        {
            return UsualTimes;
        }

        return UsualTimes.Contains(time, StringComparer.OrdinalIgnoreCase) ? [time, .. UsualTimes] : [time];
    }
}
