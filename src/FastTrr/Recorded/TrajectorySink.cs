using System.Runtime.CompilerServices;
using FastTrr.Simd;
using static System.FormattableString;

namespace FastTrr.Recorded;

/// <summary>
/// Follows trajectories that all start with the protocol, in any interleaving of their rows.
/// A trajectory's block follows from its id alone. Setups that share ids and noise therefore share blocks,
/// and the spread between blocks is the right error whether or not the setups are correlated.
/// </summary>
/// <param name="sums">Where the rows are summed.</param>
/// <param name="protocol">h, or null if the rows carry it.</param>
/// <param name="settings">The settings.</param>
/// <param name="describe">Names a row's place.</param>
/// <param name="mayForget">Whether to drop finished trajectories once there are many, which keeps memory flat.</param>
internal sealed class TrajectorySink(RecordedSums sums, Protocol? protocol, AnalysisSettings settings, Func<Place, string> describe, bool mayForget) : IRowSink
{
    private const int AlwaysRemembered = 50_000;

    /// <summary>Fewer blocks are used when the sums outgrow this many numbers.</summary>
    private const long ComfortableSize = 8_000_000;

    private readonly TimeGrid grid = new(protocol, settings.End, settings.Intervals);
    private readonly double start = settings.Start ?? 0;
    private readonly Dictionary<(int Setup, long Id), Cursor> cursors = [];
    private readonly Dictionary<int, (long Low, long High)> forgotten = [];
    private Cursor? current;
    private Cursor? shortestRetired;
    private int halvings;
    private long outside, reused;
    private double driveChange, drivePeak;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Add(in Row row)
    {
        double time = row.Time - start;
        bool isSameTrajectory = current is not null && current.Id == row.Trajectory && current.Epsilon == row.Epsilon && current.Place.File == row.Place.File;
        var cursor = isSameTrajectory ? current : current = CursorOf(row, time);
        if (cursor is null)
        {
            return false;
        }

        double previous = cursor.Time;
        if (time <= previous)
        {
            throw OutOfOrder(previous, time);
        }

        (cursor.Time, cursor.Place) = (time, row.Place);
        bool isInside = cursor.Next == 0 ? Starts(time, previous) : Continues(cursor.Next, time);
        if (!isInside)
        {
            outside++;
            return true;
        }

        var point = grid[cursor.Next];
        if (cursor.Next++ > 0)
        {
            cursor.Entropy += settings.Beta * (protocol is null ? RecordedDrive(cursor.Drive, row.Drive) : point.Drive) * (row.Potential - cursor.Potential);
        }

        (cursor.Potential, cursor.Drive) = (row.Potential, row.Drive);
        if (point.Output >= 0)
        {
            sums.Add(cursor.Setup, cursor.Block >> halvings, point.Output, grid.Outputs.Count, cursor.Entropy, row.Potential, row.Observables);
            for (; sums.Size > ComfortableSize && RecordedSums.MostBlocks >> halvings > 64; halvings++)
            {
                sums.HalveBlocks();
            }
        }

        return true;
    }

    public double[] Finish(List<string> warnings)
    {
        if (cursors.Values.Append(shortestRetired).FirstOrDefault(cursor => cursor?.Next < grid.Count) is { } ragged)
        {
            throw InputException.Because($"{describe(ragged.Place)}: this trajectory ends at t = {ragged.Time:g8}, but others go on to {grid[grid.Count - 1].Time:g8}. Remove it, or set run.end to a time that all reach");
        }

        grid.Finish(drivePeak > 0 ? driveChange / drivePeak : 0, warnings);
        if (outside > 0)
        {
            warnings.Add(Invariant($"{outside:N0} rows before the start or after run.end were left out."));
        }

        if (reused > 0)
        {
            warnings.Add(Invariant($"{reused:N0} trajectories reuse the id of one with the same ε in an earlier file. They count as further trajectories."));
        }

        return [.. grid.Outputs];
    }

    private bool Starts(double time, double previous)
    {
        double rounding = 1e-7 * Math.Abs(start) + (double.IsFinite(previous) ? 1e-6 * -previous : 0);
        return time <= rounding
            ? time >= -rounding
            : throw InputException.Because($"this trajectory has no row at t = {start}, where the protocol starts; its first later one is at {time + start:g8}. If the protocol starts there, set data.start");
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool Continues(int index, double time) =>
        index == grid.Count ? grid.TryExtend(time) : grid.Matches(index, time) ? true : throw Mismatch(index, time);

    private InputException Mismatch(int index, double time) =>
        InputException.Because($"the time grids do not match: this row is at t = {time + start:g8}, where other trajectories have {grid[index].Time + start:g8}. A row may be missing");

    private double RecordedDrive(double before, double after)
    {
        (driveChange, drivePeak) = (Math.Max(driveChange, Math.Abs(after - before)), Math.Max(drivePeak, Math.Max(Math.Abs(before), Math.Abs(after))));
        return (before + after) / 2;
    }

    private InputException OutOfOrder(double previous, double time) =>
        InputException.Because($"time {(time == previous ? "repeats" : "runs backwards")}, from {previous + start:g8} to {time + start:g8}. Cut out what a restart wrote twice, or tell trajectories apart with data.trajectory");

    /// <summary>The cursor of another trajectory than the last row's. Null if it may be one that was forgotten.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Cursor? CursorOf(in Row row, double time)
    {
        ForgetIfFinished(current);
        var setup = sums.SetupAt(row.Epsilon);
        if (cursors.TryGetValue((setup.Index, row.Trajectory), out var known))
        {
            bool isReusedId = known.Place.File != row.Place.File && time <= known.Time;
            if (!isReusedId)
            {
                known.WasInterrupted = true;
                return known;
            }

            Retire(known);
            reused++;
        }
        else if (forgotten.TryGetValue(setup.Index, out var range) && row.Trajectory >= range.Low && row.Trajectory <= range.High)
        {
            return null;
        }

        return cursors[(setup.Index, row.Trajectory)] = new Cursor(setup, row.Trajectory, row.Epsilon);
    }

    /// <summary>Of a trajectory that came whole and in one piece, only the range of ids is kept.</summary>
    private void ForgetIfFinished(Cursor? cursor)
    {
        if (mayForget && cursors.Count > AlwaysRemembered && cursor is { Next: > 1, WasInterrupted: false } && cursor.Next == grid.Count)
        {
            var (low, high) = forgotten.GetValueOrDefault(cursor.Setup.Index, (cursor.Id, cursor.Id));
            forgotten[cursor.Setup.Index] = (Math.Min(low, cursor.Id), Math.Max(high, cursor.Id));
            Retire(cursor);
        }
    }

    private void Retire(Cursor cursor)
    {
        cursors.Remove((cursor.Setup.Index, cursor.Id));
        shortestRetired = shortestRetired?.Next <= cursor.Next ? shortestRetired : cursor;
    }

    /// <summary>How far one trajectory has been read.</summary>
    private sealed class Cursor(RecordedSums.Setup setup, long id, double epsilon)
    {
        public readonly RecordedSums.Setup Setup = setup;
        public readonly long Id = id;
        public readonly double Epsilon = epsilon;

        /// <summary>By a hash, because dealing in turn would hide the spread of data that are sorted by outcome.</summary>
        public readonly int Block = (int)(SplitMix.Hash((ulong)id) % RecordedSums.MostBlocks);

        public int Next;
        public double Time = double.NegativeInfinity, Potential, Drive, Entropy;
        public Place Place;
        public bool WasInterrupted;
    }
}
