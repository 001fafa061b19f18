using System.Runtime.CompilerServices;

namespace FastTrr.Recorded;

/// <summary>The cursors of the trajectories that have been seen, by setup and id.</summary>
/// <param name="mayForget">Whether to drop finished trajectories once there are many, which keeps memory flat.</param>
internal sealed class TrajectoryRegister(bool mayForget)
{
    /// <summary>So few cursors take little memory, and keeping them saves reading the rows twice.</summary>
    private const int AlwaysRemembered = 50_000;

    private readonly Dictionary<Key, TrajectoryCursor> cursors = [];
    private readonly Dictionary<int, IdRange> forgottenBySetup = [];

    /// <summary>The shortest of the dropped cursors, which tells whether any of them ended early.</summary>
    private TrajectoryCursor? shortestRetired;

    /// <summary>How many trajectories started afresh under the id of one in an earlier file.</summary>
    public long ReusedIds { get; private set; }

    /// <summary>The cursor of a row's trajectory, or a new one. Null if it may be one that was forgotten.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public TrajectoryCursor? CursorOf(RecordedSums.Setup setup, in Row row, double time)
    {
        var key = new Key(setup.Index, row.Trajectory);
        if (cursors.TryGetValue(key, out var known))
        {
            bool isReusedId = known.Place.File != row.Place.File && time <= known.Time;
            if (!isReusedId)
            {
                known.WasInterrupted = true;
                return known;
            }

            Retire(known);
            ReusedIds++;
        }
        else if (forgottenBySetup.TryGetValue(setup.Index, out IdRange ids) && ids.Contains(row.Trajectory))
        {
            return null;
        }

        var cursor = new TrajectoryCursor(setup, row.Trajectory, row.Epsilon, row.Observables.Length);
        cursors[key] = cursor;
        return cursor;
    }

    /// <summary>Of a trajectory that came whole and in one piece, only the range of ids is kept.</summary>
    public void ForgetIfFinished(TrajectoryCursor cursor, int gridPoints)
    {
        bool isCrowded = mayForget && cursors.Count > AlwaysRemembered;
        bool isWhole = gridPoints > 1 && cursor.NextPoint == gridPoints;
        if (!isCrowded || !isWhole || cursor.WasInterrupted)
        {
            return;
        }

        IdRange ids = forgottenBySetup.GetValueOrDefault(cursor.Setup.Index, new IdRange(cursor.Id, cursor.Id));
        forgottenBySetup[cursor.Setup.Index] = ids.Including(cursor.Id);
        Retire(cursor);
    }

    /// <summary>A trajectory that stops short of the grid's last point, or null if all reach it.</summary>
    public TrajectoryCursor? FindUnfinished(int gridPoints) =>
        cursors.Values
            .Append(shortestRetired)
            .FirstOrDefault(cursor => cursor is not null && cursor.NextPoint < gridPoints);

    private void Retire(TrajectoryCursor cursor)
    {
        cursors.Remove(new Key(cursor.Setup.Index, cursor.Id));
        if (shortestRetired is null || cursor.NextPoint < shortestRetired.NextPoint)
        {
            shortestRetired = cursor;
        }
    }

    private readonly record struct Key(int Setup, long Id)
    {
        /// <summary>Ids mostly count upwards. Unscrambled, they then stay close together in memory.</summary>
        public override int GetHashCode() => unchecked(Id.GetHashCode() * 7 + Setup);
    }

    /// <summary>The ids from one to another, both included.</summary>
    private readonly record struct IdRange(long Low, long High)
    {
        public bool Contains(long id) => id >= Low && id <= High;

        public IdRange Including(long id) => new(Math.Min(Low, id), Math.Max(High, id));
    }
}
