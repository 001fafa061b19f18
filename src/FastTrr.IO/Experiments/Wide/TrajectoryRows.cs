using System.Runtime.CompilerServices;
using FastTrr.Input;
using FastTrr.IO.Tables;
using FastTrr.IO.Text;

namespace FastTrr.IO.Experiments.Wide;

/// <summary>A table with one trajectory in each row. The times may be its headings, or its first row.</summary>
internal sealed class TrajectoryRows : WideTable
{
    /// <summary>The times are held in memory.</summary>
    private const int MostTimes = 10_000_000;

    private readonly WideFile file;
    private readonly Extent values;
    private readonly double[]? times;
    private readonly int? idColumn;
    private readonly int epsilonColumn;

    /// <summary>The first value of each of the first rows, which shows ids that nobody named.</summary>
    private readonly List<double> firstValues = [];

    /// <summary>Whether the file's table is already at the next trajectory.</summary>
    private bool isAtRow;
    private int timeIndex;
    private long id;

    private TrajectoryRows(WideFile file, int[] shared, int? idColumn, Extent values, TimeRow timeRow)
        : base(file, timeRow.Times is null ? "" : TimeName(file), shared)
    {
        this.file = file;
        this.values = values;
        this.idColumn = idColumn;
        times = timeRow.Times;
        isAtRow = !timeRow.WasFirstRow;
        timeIndex = values.Count - 1;
        epsilonColumn = Source.HasHeadings ? Source.Find(file.Keys.Epsilon) : -1;
    }

    public override string Description => $"each {SeriesOf(file)}, with {Spelling.Count(values.Count, "value")}";

    public static TrajectoryRows Over(WideFile file)
    {
        TableReader table = file.Table;
        if (!table.MoveNext())
        {
            throw file.Fault("has no rows");
        }

        int[] shared = file.SharedColumns(TimeName(file));
        int? idColumn = file.Keys.Trajectory switch
        {
            null => null,
            "c1" when !table.HasHeadings => 0,
            _ when !table.HasHeadings => throw file.Fault("without headings, only c1 can be data.trajectory"),
            string name => table.Require(name),
        };
        Extent values = FindValues(file, [.. shared, idColumn ?? -1]);
        return new TrajectoryRows(file, shared, idColumn, values, FindTimes(file, values));
    }

    public override string UnitOf(int column) => column > IdColumn ? Source.UnitOf(SourceOf(column)) : "";

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override bool MoveNext()
    {
        timeIndex++;
        return timeIndex < values.Count || NextTrajectory();
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override double Number(int column) => column switch
    {
        ValueColumn => Source.Number(values.First + timeIndex),
        TimeColumn => times is null ? timeIndex : times[timeIndex],
        _ => Source.Number(SourceOf(column)),
    };

    public override long Id(int column) => id;

    private static string TimeName(WideFile file) => file.Keys.Time ?? "t";

    /// <summary>An array with trajectories in its columns was turned, but the user does not know that.</summary>
    private static string SeriesOf(WideFile file) =>
        file.Keys.TrajectoriesIn == TrajectoryAxis.Columns ? "column" : "row";

    private static string LabelOfRow(TableReader table) => table is TextTable text ? text.Text(0).ToString() : "";

    private static Extent FindValues(WideFile file, int[] otherColumns)
    {
        TableReader table = file.Table;
        bool IsOther(int column) => otherColumns.Contains(column) || table.Columns[column] == "";
        int first = IsOther(0) || table.IsLabel(0) ? 1 : 0;
        if (!table.HasHeadings && first < table.Columns.Count)
        {
            return new Extent(first, table.Columns.Count - first);
        }

        var candidates = Enumerable.Range(0, table.Columns.Count).Skip(first).Where(column => !IsOther(column));
        int[] columns = file.ValueColumnsAmong(candidates);
        if (columns[^1] - columns[0] >= columns.Length)
        {
            throw file.Fault("the values of a trajectory must stand side by side, with no other column among them");
        }

        return new Extent(columns[0], columns.Length);
    }

    private static TimeRow FindTimes(WideFile file, Extent values)
    {
        TableReader table = file.Table;
        if (table.HasHeadings && TimesInHeadings(table, values) is { } headings)
        {
            bool onlyCount = file.Keys.TimeStep is not null && headings[0] == 1 && FirstSeries.Counts(headings);
            return new TimeRow(onlyCount ? null : headings, WasFirstRow: false);
        }

        double[] FirstRow(int count) => [.. Enumerable.Range(values.First, count).Select(table.Number)];
        SeriesRole role = NamesFirstRow(file)
            ? SeriesRole.Time
            : FirstSeries.Judge(FirstRow(Math.Min(values.Count, FirstSeries.Telling)), file, SeriesOf(file));
        if (role == SeriesRole.Time && values.Count > MostTimes)
        {
            throw file.Fault($"its times exceed the limit of {MostTimes:N0}; leave them out, and set data.time_step");
        }

        return new TimeRow(role == SeriesRole.Time ? FirstRow(values.Count) : null, role != SeriesRole.Trajectory);
    }

    private static double[]? TimesInHeadings(TableReader table, Extent values)
    {
        double[] times = new double[values.Count];
        for (int i = 0; i < times.Length; i++)
        {
            if (!Numbers.TryParse(table.Columns[values.First + i], decimalComma: true, out times[i]))
            {
                return null;
            }
        }

        return times.All(double.IsFinite) ? times : null;
    }

    /// <summary>Whether the first row's label, or <c>data.time</c>, says that it holds the times.</summary>
    private static bool NamesFirstRow(WideFile file)
    {
        string label = LabelOfRow(file.Table);
        string first = $"{SeriesOf(file)[0]}1";
        if (file.Keys.Time == first || file.Keys.TimeNames.Any(name => Heading.IsAmong([label], name)))
        {
            return true;
        }

        if (file.Keys.Time is not null)
        {
            throw file.Fault($"only the first {SeriesOf(file)} can hold the times, as data.time = \"{first}\"");
        }

        return false;
    }

    private bool NextTrajectory()
    {
        if (!isAtRow && !NextRow())
        {
            CheckFirstValues();
            return false;
        }

        isAtRow = false;
        timeIndex = 0;
        Line = Source.Line;
        double epsilon = epsilonColumn < 0 ? file.File.Epsilon ?? 0 : Source.Number(epsilonColumn);
        id = idColumn is int column ? Source.Id(column) : file.Counter.Take(epsilon, count: 1);
        if (firstValues.Count < FirstSeries.Telling)
        {
            firstValues.Add(Source.Number(values.First));
        }

        return true;
    }

    private bool NextRow()
    {
        while (Source.MoveNext())
        {
            if (values.First == 0 || !WideFile.IsSummary(LabelOfRow(Source)))
            {
                return true;
            }

            file.Note($"the row {Spelling.Quote(LabelOfRow(Source))} is a summary, and was left out.");
        }

        return false;
    }

    private void CheckFirstValues()
    {
        if (idColumn is null && FirstSeries.Counts(firstValues))
        {
            file.Note(
                "the trajectories start at 0, 1, 2, … or 1, 2, 3, …. If those are ids, name their column in "
                + "data.trajectory. If they are times, data.trajectories_in is the wrong way round.");
        }
    }

    /// <summary>The neighbouring columns that hold a trajectory's values.</summary>
    private readonly record struct Extent(int First, int Count);

    /// <summary>The times, or null if they are only counted, and whether they used up the table's first row.</summary>
    private sealed record TimeRow(double[]? Times, bool WasFirstRow);
}
