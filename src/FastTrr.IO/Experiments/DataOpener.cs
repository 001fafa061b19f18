using FastTrr.IO.Arrays;
using FastTrr.IO.Experiments.Wide;
using FastTrr.IO.Tables;
using FastTrr.IO.Text;

namespace FastTrr.IO.Experiments;

/// <summary>Opens a file of any format and shape as a table whose row is one time of one trajectory.</summary>
/// <param name="keys">The files' shape.</param>
/// <param name="variables">The names in the formulas, which help to recognise the headings of a text file.</param>
/// <param name="notices">Takes remarks on the files.</param>
internal sealed class DataOpener(DataKeys keys, string[] variables, ICollection<string> notices)
{
    /// <summary>An array with more columns than this does not have a quantity in each.</summary>
    private const int MostQuantities = 10_000;

    private const string HowToPlace = "; data.first_line and data.last_line say where a table lies";

    public bool HasOpenedArray { get; private set; }

    public TableReader Open(DataFile file, TrajectoryCounter counter)
    {
        StoredArray? array = ArrayFile.TryOpen(file.Path, file.Dataset);
        HasOpenedArray |= array is not null;
        TableReader? table = null;
        try
        {
            table = array is null ? OpenTable(file.Path) : AsTable(array);
            var wide = new WideFile(table, file, keys, variables, counter, notices);
            return keys.TrajectoriesIn switch
            {
                null => WithLoneColumnNamed(table),
                TrajectoryAxis.Columns when array is null => TrajectoryColumns.Over(wide, () => OpenTable(file.Path)),
                _ => TrajectoryRows.Over(wide),
            };
        }
        catch
        {
            table?.Dispose();
            array?.Dispose();
            throw;
        }
    }

    private TableReader OpenTable(string path)
    {
        if (path.EndsWith(".parquet", StringComparison.OrdinalIgnoreCase) || ParquetTable.Recognises(path))
        {
            return new ParquetTable(path);
        }

        var request = new TableRequest(keys.Headings is null ? [.. Wanted().Distinct()] : [], IsNumeric: true)
        {
            Headings = keys.Headings,
            FirstLine = keys.FirstLine,
            LastLine = keys.LastLine,
            HowToPlace = HowToPlace,
        };
        return new TextTable(InputFile.OpenText(path, notices), path, request, notices);
    }

    /// <summary>A wide table has no heading for its quantity, so only its time can show where it begins.</summary>
    private IEnumerable<string> Wanted()
    {
        string?[] names = keys.TrajectoriesIn switch
        {
            null => [.. variables, keys.Time, keys.Trajectory],
            TrajectoryAxis.Columns => [.. keys.TimeNames],
            _ => [keys.Trajectory, keys.Epsilon],
        };
        return names.OfType<string>();
    }

    /// <summary>An array is turned so that each trajectory is a row, and is read whole before the next.</summary>
    private ArrayTable AsTable(StoredArray array)
    {
        if (keys.TrajectoriesIn is not null)
        {
            return new ArrayTable(array, isTransposed: array.IsVector || keys.TrajectoriesIn == TrajectoryAxis.Columns);
        }

        if (array.Columns > MostQuantities)
        {
            throw InputException.Because(
                $"{array.Name}: has {array.Columns:N0} columns; set data.trajectories_in to \"columns\" or \"rows\"");
        }

        var table = new ArrayTable(array, isTransposed: false);
        if (keys.Headings is not { } names)
        {
            return table;
        }

        if (names.Length != array.Columns)
        {
            throw InputException.Because(
                $"{array.Name}: has {array.Columns} columns, but data.columns names {names.Length}");
        }

        table.Rename(names);
        return table;
    }

    /// <summary>Like any other first column without a heading, it may also be called c1.</summary>
    private TableReader WithLoneColumnNamed(TableReader table)
    {
        if (table is { HasHeadings: false, Columns: [string name] } && !variables.Contains(name))
        {
            table.Rename([keys.Variable]);
        }

        return table;
    }
}
