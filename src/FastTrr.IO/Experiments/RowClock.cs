using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using FastTrr.Input;
using FastTrr.IO.Tables;
using FastTrr.Recorded;

namespace FastTrr.IO.Experiments;

/// <summary>Gives each row its time: from a column of numbers, durations or timestamps, or by counting rows.</summary>
internal sealed class RowClock
{
    private readonly TableReader table;
    private readonly CurrentRow current;
    private readonly ICollection<string> notices;
    private readonly int? column;
    private readonly Ticks? ticks;
    private readonly double? timeStep;

    /// <summary>By trajectory: its first timestamp, or without a column its number of rows so far.</summary>
    private readonly Dictionary<(double Epsilon, long Id), long> marks;
    private long lastLine;
    private bool hasNotedGap;

    /// <param name="table">The rows.</param>
    /// <param name="column">Null to count them.</param>
    /// <param name="timeStep">What the column or the count is multiplied by, if the user said.</param>
    /// <param name="firstTimestamps">Shared by all files, since a trajectory may go on in the next.</param>
    /// <param name="notices">Is told how the time was understood.</param>
    public RowClock(
        TableReader table,
        int? column,
        double? timeStep,
        Dictionary<(double Epsilon, long Id), long> firstTimestamps,
        ICollection<string> notices)
    {
        this.table = table;
        current = new CurrentRow(table);
        this.column = column;
        this.timeStep = timeStep;
        this.notices = notices;
        marks = column is null ? [] : firstTimestamps;
        if (column is not int held)
        {
            return;
        }

        ticks = table.TicksOf(held);
        Unit = table.UnitOf(held);
        if (ticks is not null)
        {
            Unit = timeStep is null ? Ticks.Seconds.Symbol : ticks.Symbol;
            NoteTicks(ticks, table.Columns[held]);
        }
    }

    /// <summary>The unit of the time before <c>data.time_step</c> multiplies it, or nothing.</summary>
    public string Unit { get; } = "";

    /// <summary>The time of the table's current row, whose ε and trajectory are known.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double TimeOf(in Row row)
    {
        if (column is not int held)
        {
            return Count(row);
        }

        return ticks is null ? (timeStep ?? 1) * current.Number(held) : FromTicks(row, held, ticks);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Count(in Row row)
    {
        if (lastLine > 0 && table.Line > lastLine + 1 && !hasNotedGap)
        {
            hasNotedGap = true;
            notices.Add(
                $"{table.Name}:{lastLine + 1}: this line has no value, and takes no time. "
                + "If a value is missing, all later times are too early.");
        }

        lastLine = table.Line;
        ref long count = ref CollectionsMarshal.GetValueRefOrAddDefault(marks, (row.Epsilon, row.Trajectory), out _);
        count++;
        return (count - 1) * (timeStep ?? 1);
    }

    private double FromTicks(in Row row, int held, Ticks unit)
    {
        double count = table.Number(held);
        if (unit.AreTimestamps)
        {
            // A double cannot hold today's nanoseconds, so the difference is taken between whole numbers.
            long timestamp = table.Id(held);
            marks.TryAdd((row.Epsilon, row.Trajectory), timestamp);
            count = timestamp - marks[(row.Epsilon, row.Trajectory)];
        }

        return timeStep * count ?? count / unit.PerSecond;
    }

    private void NoteTicks(Ticks unit, string heading)
    {
        string holds = unit.AreTimestamps ? "timestamps" : "durations";
        string scale = timeStep is null ? "in seconds" : $"its count of {unit.Symbol} times data.time_step";
        string origin = unit.AreTimestamps ? ", from each trajectory's first row" : "";
        notices.Add($"{table.Name}: column {Spelling.Quote(heading)} holds {holds}. The time is {scale}{origin}.");
    }
}
