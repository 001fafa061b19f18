using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using static System.FormattableString;

namespace FastTrr.Recorded;

/// <summary>
/// Cuts long equilibrium traces into overlapping windows, each of which stands for a trajectory at ε = 0.
/// Neighbouring windows are correlated, so a block is a long run of consecutive ones (batch means).
/// </summary>
internal sealed class WindowSink(RecordedSums sums, Protocol protocol, AnalysisSettings settings, double window, Func<Place, string> describe) : IRowSink
{
    /// <summary>Windows that start more closely than a sixteenth of their length add almost nothing.</summary>
    private const int Overlap = 16;
    private const int MostBlocks = 64;

    private readonly TimeGrid grid = new(protocol, window, settings.Intervals);

    /// <summary>V and the observables of the rows that a later window still needs.</summary>
    private readonly List<double> recent = [];
    private readonly HashSet<(int, long)> traces = [];
    private (int File, long Id)? trace;
    private Place lastPlace;
    private double first, last, step;
    private long windows, windowsPerBlock = 1, outside, rowsInTrace, shortTraces;

    private int Spacing => Math.Max(1, (grid.Count - 1) / Overlap);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Add(in Row row)
    {
        if (row.Time < settings.Start)
        {
            outside++;
            return true;
        }

        if (trace != (row.Place.File, row.Trajectory) || row.Epsilon != 0)
        {
            Begin(row);
        }
        else
        {
            Follow(row.Time);
        }

        (rowsInTrace, lastPlace) = (rowsInTrace + 1, row.Place);
        recent.Add(row.Potential);
        recent.AddRange(row.Observables);
        int width = 1 + row.Observables.Length;
        while (grid.IsClosed && recent.Count >= grid.Count * width)
        {
            AddWindow(width);
            recent.RemoveRange(0, Spacing * width);
        }

        return true;
    }

    public double[] Finish(List<string> warnings)
    {
        grid.Finish(0, warnings);
        EndTrace();
        if (outside + shortTraces > 0)
        {
            warnings.Add(Invariant($"{outside:N0} rows before the start and {shortTraces:N0} traces shorter than one window were left out."));
        }

        // Blocks must be several windows long, or the overlap alone correlates them.
        while (windowsPerBlock * Spacing < 4 * grid.Count && windows > windowsPerBlock)
        {
            Halve();
        }

        return [.. grid.Outputs];
    }

    private void Begin(in Row row)
    {
        if (row.Epsilon != 0 || !traces.Add((row.Place.File, row.Trajectory)))
        {
            throw row.Epsilon != 0
                ? InputException.Because($"data.window is for equilibrium traces, but this one has ε = {row.Epsilon}")
                : InputException.Because($"with data.window, the rows of each trajectory must stand together");
        }

        if (trace is not null)
        {
            EndTrace();
        }

        (trace, first, last, rowsInTrace) = ((row.Place.File, row.Trajectory), row.Time, row.Time, 0);
        recent.Clear();
    }

    /// <summary>Printed times are too rough to compare single steps closely, but a whole trace's mean step is sharp.</summary>
    private void EndTrace()
    {
        int steps = grid.Count - 1;
        double own = (last - first) / (rowsInTrace - 1), common = grid[steps].Time / steps;
        if (!grid.IsClosed || rowsInTrace < grid.Count)
        {
            shortTraces++;
        }
        else if (Math.Abs(own / common - 1) > 1e-3 + 0.02 / steps)
        {
            throw InputException.Because($"the trace that ends in {describe(lastPlace)} has a mean time step of {own:g6}, but the first window has {common:g6}; windows need one step throughout");
        }
    }

    private void Follow(double time)
    {
        step = step == 0 ? time - last : step;
        if (!(time > last && Math.Abs(time - last - step) < 0.25 * step))
        {
            throw time > last
                ? InputException.Because($"windows need evenly spaced times, but t goes from {last:g10} to {time:g10} after steps of {step:g6}")
                : InputException.Because($"time {(time == last ? "repeats" : "runs backwards")}, from {last:g10} to {time:g10}. Cut out what a restart wrote twice");
        }

        last = time;
        if (rowsInTrace == grid.Count)
        {
            grid.TryExtend(time - first);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddWindow(int width)
    {
        if (windows == MostBlocks * windowsPerBlock)
        {
            Halve();
        }

        var rows = CollectionsMarshal.AsSpan(recent);
        var (setup, block, entropy) = (sums.SetupAt(0), (int)(windows++ / windowsPerBlock), 0.0);
        for (int i = 0; i < grid.Count; i++)
        {
            entropy += i == 0 ? 0 : settings.Beta * grid[i].Drive * (rows[i * width] - rows[(i - 1) * width]);
            if (grid[i].Output >= 0)
            {
                sums.Add(setup, block, grid[i].Output, grid.Outputs.Count, entropy, rows[i * width], rows.Slice(i * width + 1, width - 1));
            }
        }
    }

    private void Halve()
    {
        sums.HalveBlocks();
        windowsPerBlock *= 2;
    }
}
