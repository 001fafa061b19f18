using System.Runtime.CompilerServices;
using FastTrr.Input;
using FastTrr.IO.Tables;

namespace FastTrr.IO.Experiments.Wide;

/// <summary>A table with one trajectory in each column, and perhaps the time in another.</summary>
internal sealed class TrajectoryColumns : WideTable
{
    /// <summary>What pandas calls an index without a name, in Parquet.</summary>
    private const string PandasIndex = "__index_level_0__";

    private readonly int? time;
    private readonly int[] trajectories;
    private readonly long firstId;
    private long timeIndex = -1;

    /// <summary>The current value's place among the trajectories.</summary>
    private int position;

    private TrajectoryColumns(WideFile file, int? time, int[] shared, int[] trajectories)
        : base(file, HeadingOf(file.Table, time), shared)
    {
        this.time = time;
        this.trajectories = trajectories;
        firstId = file.Counter.Take(file.File.Epsilon ?? 0, trajectories.Length);
        position = trajectories.Length - 1;
    }

    public override string Description =>
        $"{Spelling.Count(trajectories.Length, "column")}, from {Spelling.Quote(Source.Columns[trajectories[0]])} "
        + $"to {Spelling.Quote(Source.Columns[trajectories[^1]])}";

    /// <param name="file">The table, at its start.</param>
    /// <param name="reopen">Opens it once more, for a look at its first values.</param>
    public static TrajectoryColumns Over(WideFile file, Func<TableReader> reopen)
    {
        TableReader table = file.Table;
        bool hasNumberedHeadings = HasNumberedHeadings(reopen);
        if (hasNumberedHeadings)
        {
            file.Note("the first row only counts up, so it was taken for headings.");
            table.MoveNext();
        }

        List<int> columns = [.. Enumerable.Range(0, table.Columns.Count)];
        int index = columns.FindIndex(column => table.Columns[column] is "" or PandasIndex);
        int? time = TimeColumnSearch.Named(table, file.Keys, file.Notices);
        if (time is null && columns.Count > 1)
        {
            int first = Math.Max(index, 0);
            var role = FirstSeries.Judge(FirstValues(reopen, first, hasNumberedHeadings), file, "column");
            time = role == SeriesRole.Time ? first : null;
            index = role == SeriesRole.Numbering ? first : index;
        }
        else if (time is null && file.Keys.TimeStep is null)
        {
            throw file.Fault("no column holds the times; set data.time_step to the time between two values");
        }

        int[] shared = file.SharedColumns(HeadingOf(table, time));
        columns.RemoveAll(column => column == time || column == index || shared.Contains(column));
        return new TrajectoryColumns(file, time, shared, file.ValueColumnsAmong(columns));
    }

    public override string UnitOf(int column) => column switch
    {
        ValueColumn => Source.UnitOf(trajectories[0]),
        TimeColumn => Source.UnitOf(time ?? -1),
        IdColumn => "",
        _ => Source.UnitOf(SourceOf(column)),
    };

    public override Ticks? TicksOf(int column) =>
        column == TimeColumn && time is int held ? Source.TicksOf(held) : null;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override bool MoveNext()
    {
        position++;
        if (position < trajectories.Length)
        {
            return true;
        }

        position = 0;
        timeIndex++;
        bool found = Source.MoveNext();
        Line = Source.Line;
        return found;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override double Number(int column) => column switch
    {
        ValueColumn => Source.Number(trajectories[position]),
        TimeColumn => time is int held ? Source.Number(held) : timeIndex,
        _ => Source.Number(SourceOf(column)),
    };

    public override long Id(int column) => column == IdColumn ? firstId + position : Source.Id(time!.Value);

    private static string HeadingOf(TableReader table, int? column) => column is int held ? table.Columns[held] : "";

    /// <summary>pandas heads unnamed columns with their numbers, so its headings look like a row.</summary>
    private static bool HasNumberedHeadings(Func<TableReader> reopen)
    {
        using var table = reopen();
        return table is TextTable { HasHeadings: false, Columns.Count: > 2 } text
            && text.MoveNext()
            && Cells.CountUp([.. Enumerable.Range(0, text.Columns.Count).Select(i => text.Text(i).ToString())]);
    }

    private static List<double> FirstValues(Func<TableReader> reopen, int column, bool hasNumberedHeadings)
    {
        using var table = reopen();
        if (hasNumberedHeadings)
        {
            table.MoveNext();
        }

        List<double> values = [];
        while (values.Count < FirstSeries.Telling && table.MoveNext() && !table.IsLabel(column))
        {
            values.Add(table.Number(column));
        }

        return values;
    }
}
