using System.Runtime.CompilerServices;
using static System.FormattableString;

namespace FastTrr.Recorded;

/// <summary>
/// Follows trajectories that all start with the protocol, in any interleaving of their rows.
/// A trajectory's block follows from its id alone. Setups that share ids and noise therefore share blocks,
/// and the spread between blocks is the right error whether or not the setups are correlated.
/// </summary>
/// <param name="sums">Where the rows are summed.</param>
/// <param name="grid">An empty grid, which takes the times of the rows.</param>
/// <param name="protocol">h, or null if the rows carry it.</param>
/// <param name="settings">The settings.</param>
/// <param name="describe">Names a row's place.</param>
/// <param name="mayForget">Whether to drop finished trajectories once there are many, which keeps memory flat.</param>
internal sealed class TrajectorySink(
    RecordedSums sums,
    TimeGrid grid,
    Protocol? protocol,
    AnalysisSettings settings,
    Func<Place, string> describe,
    bool mayForget) : IRowSink
{
    /// <summary>Large sums have fewer blocks. With fewer than this, the error bars would be too uncertain.</summary>
    private const int FewestBlocks = 64;

    /// <summary>The row at the start may miss it by this share of the start, as a 32-bit float does.</summary>
    private const double StartRounding = 1e-7;

    /// <summary>It may also miss it by this share of the step that leads up to it.</summary>
    private const double StepRounding = 1e-6;

    private readonly TrajectoryRegister trajectories = new(mayForget);
    private readonly double start = settings.Start ?? 0;

    /// <summary>The trajectory of the last row, to which the next one most likely belongs.</summary>
    private TrajectoryCursor? current;

    /// <summary>How often neighbouring blocks have been joined. Each time drops a bit of the block's number.</summary>
    private int halvings;
    private long rowsLeftOut;

    /// <summary>The largest change of a recorded h within one step.</summary>
    private double driveChange;
    private double drivePeak;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Add(in Row row)
    {
        double time = row.Time - start;
        TrajectoryCursor? cursor = BelongsToCurrent(row) ? current : SwitchTo(row, time);
        if (cursor is null)
        {
            return false;
        }

        double previous = cursor.Time;
        if (time <= previous)
        {
            throw OutOfOrder(previous, time);
        }

        cursor.Time = time;
        cursor.Place = row.Place;
        if (cursor.NextPoint == 1)
        {
            ReviewStart(cursor, time);
        }

        if (cursor.NextPoint == 0 && Starts(time, previous))
        {
            cursor.StartTime = time;
            cursor.MoveTo(row);
        }
        else if (cursor.NextPoint > 0 && Continues(cursor, row, time))
        {
            Advance(cursor, row);
        }
        else
        {
            rowsLeftOut++;
        }

        return true;
    }

    public double[] Finish(List<string> warnings)
    {
        TrajectoryCursor? unfinished = trajectories.FindUnfinished(grid.Count);
        if (unfinished is not null)
        {
            throw InputException.Because(
                $"{describe(unfinished.Place)}: this trajectory ends at t = {unfinished.Time + start:g12},",
                $"but others go on to {grid.LastTime + start:g12}. Remove it, or set run.end to a time that all reach");
        }

        grid.Finish(recordedChange: drivePeak > 0 ? driveChange / drivePeak : 0, warnings);
        if (rowsLeftOut > 0)
        {
            warnings.Add(Invariant($"{rowsLeftOut:N0} rows before the start or after run.end were left out."));
        }

        if (trajectories.ReusedIds > 0)
        {
            warnings.Add(
                Invariant($"{trajectories.ReusedIds:N0} trajectories reuse the id of one with the same ε ")
                + "in an earlier file. They count as further trajectories.");
        }

        return [.. grid.Outputs];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool BelongsToCurrent(in Row row) =>
        current is not null
        && current.Id == row.Trajectory
        && current.Epsilon == row.Epsilon
        && current.Place.File == row.Place.File;

    /// <summary>Turns to another trajectory than the last row's. Null if it may be one that was forgotten.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private TrajectoryCursor? SwitchTo(in Row row, double time)
    {
        if (current is not null)
        {
            trajectories.ForgetIfFinished(current, grid.Count);
        }

        current = trajectories.CursorOf(sums.SetupAt(row.Epsilon), row, time);
        return current;
    }

    /// <summary>Whether a row is at the protocol's start. False for one before it.</summary>
    private bool Starts(double time, double previous)
    {
        double step = double.IsFinite(previous) ? -previous : 0;
        double rounding = StartRounding * Math.Abs(start) + StepRounding * step;
        if (time > rounding)
        {
            throw NoStart(time);
        }

        return time >= -rounding;
    }

    /// <summary>
    /// The rounding of a late start may exceed the spacing of the rows, which only the next row shows.
    /// If the row that was taken for the start is not close to it on that scale, it was an earlier one.
    /// </summary>
    private void ReviewStart(TrajectoryCursor cursor, double nextTime)
    {
        if (Math.Abs(cursor.StartTime) <= TimeGrid.Tolerance * (nextTime - cursor.StartTime))
        {
            return;
        }

        if (cursor.StartTime > 0)
        {
            throw NoStart(cursor.StartTime);
        }

        cursor.NextPoint = 0;
        rowsLeftOut++;
    }

    /// <summary>Whether a row is on the next point of the grid, which it may add. False for one past the end.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool Continues(TrajectoryCursor cursor, in Row row, double time)
    {
        if (cursor.NextPoint == grid.Count)
        {
            bool isAdded = grid.TryExtend(time);
            if (isAdded && protocol is null)
            {
                grid.NoteDrive(cursor.Drive, row.Drive);
            }

            return isAdded;
        }

        if (!grid.Matches(cursor.NextPoint, time))
        {
            throw Mismatch(cursor.NextPoint, time);
        }

        return true;
    }

    /// <summary>Adds a step's β·h·ΔV to S′, and the row to the sums if its time is reported.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Advance(TrajectoryCursor cursor, in Row row)
    {
        if (cursor.NextPoint == 1)
        {
            // Only now is the start certain.
            SumStart(cursor);
        }

        TimeGrid.Point point = grid[cursor.NextPoint];
        double h = protocol is null ? RecordedDrive(cursor.Drive, row.Drive) : point.Drive;
        cursor.Entropy += settings.Beta * h * (row.Potential - cursor.Potential);
        sums.AddPair(cursor.Setup, cursor.Block >> halvings, cursor.Lag, cursor.Anchor, row.Potential, row.Observables);
        cursor.MoveTo(row);
        if (point.IsReported)
        {
            Sum(cursor, point.Output, row.Potential, row.Observables);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SumStart(TrajectoryCursor cursor) =>
        Sum(cursor, timeIndex: 0, cursor.Potential, cursor.Anchor.AsSpan(1));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Sum(TrajectoryCursor cursor, int timeIndex, double potential, ReadOnlySpan<double> observables)
    {
        int block = cursor.Block >> halvings;
        sums.Add(cursor.Setup, block, timeIndex, grid.Outputs.Count, cursor.Entropy, potential, observables);
        while (sums.Size > BlockKeeper.ComfortableSize && (RecordedSums.MostBlocks >> halvings) > FewestBlocks)
        {
            sums.HalveBlocks();
            halvings++;
        }
    }

    /// <summary>h in the middle of a step, from its two ends. Also notes how coarsely h was recorded.</summary>
    private double RecordedDrive(double before, double after)
    {
        driveChange = Math.Max(driveChange, Math.Abs(after - before));
        drivePeak = Math.Max(drivePeak, Math.Max(Math.Abs(before), Math.Abs(after)));
        return (before + after) / 2;
    }

    private InputException NoStart(double firstLater) =>
        InputException.Because(
            $"this trajectory has no row at t = {start}, where the protocol starts;",
            $"its first later one is at {firstLater + start:g12}. If the protocol starts there, set data.start");

    private InputException Mismatch(int point, double time) =>
        InputException.Because(
            $"the time grids do not match: this row is at t = {time + start:g12},",
            $"where other trajectories have {grid[point].Time + start:g12}. A row may be missing");

    private InputException OutOfOrder(double previous, double time)
    {
        string fault = time == previous ? "repeats" : "runs backwards";
        return InputException.Because(
            $"time {fault}, from {previous + start:g12} to {time + start:g12}.",
            $"Cut out what a restart wrote twice, or tell trajectories apart with data.trajectory");
    }
}
