using FastTrr.Input;
using FastTrr.IO.Experiments.Wide;
using FastTrr.IO.Tables;

namespace FastTrr.IO.Experiments;

/// <summary>Where a file has something that the experiment needs.</summary>
/// <param name="Role">A variable's name, or time, trajectory or ε.</param>
/// <param name="Source">The column, or what stands in for one.</param>
/// <param name="Unit">Empty if the file gives none.</param>
internal sealed record UsedColumn(string Role, string Source, string Unit = "");

/// <summary>How one data file was understood.</summary>
internal sealed class FileReport
{
    public FileReport(TableReader table, DataFile file, DataColumns columns, RowClock clock, string[] variables)
    {
        string Source(int column) => table is WideTable wide && column is WideTable.ValueColumn or WideTable.IdColumn
            ? wide.Description
            : $"column {Spelling.Quote(table.Columns[column])}";

        Name = table.Name;
        Format = table.Format;
        Epsilon = columns.Epsilon is null ? file.Epsilon : null;
        bool isCounted = columns.Time is null || (table is WideTable && table.Columns[WideTable.TimeColumn] == "");
        Time = new UsedColumn("time", isCounted ? "the index from 0" : Source(columns.Time!.Value), clock.Unit);
        Trajectory = new UsedColumn("trajectory", columns.Trajectory is int ids ? Source(ids) : "the file");
        Variables =
            [.. variables.Zip(columns.Variables, (name, at) => new UsedColumn(name, Source(at), table.UnitOf(at)))];
    }

    public string Name { get; }

    public string Format { get; }

    /// <summary>Null if a column gives it.</summary>
    public double? Epsilon { get; }

    public UsedColumn Time { get; }

    public UsedColumn Trajectory { get; }

    public UsedColumn[] Variables { get; }

    /// <summary>The line, or in a file without lines the row, at which its values begin.</summary>
    public long FirstLine { get; private set; }

    public long LastLine { get; private set; }

    /// <summary>Its times, over all trajectories.</summary>
    public long Rows { get; private set; }

    /// <summary>All that may have a unit.</summary>
    public UsedColumn[] Quantities => [Time, .. Variables];

    /// <summary>Records how far the file has been read. The first call is at its first row.</summary>
    public void Reach(long line, long rows)
    {
        FirstLine = FirstLine == 0 ? line : FirstLine;
        LastLine = line;
        Rows = rows;
    }
}
