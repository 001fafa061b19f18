using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using static System.FormattableString;

namespace FastTrr.Recorded;

/// <summary>
/// Cuts long equilibrium traces into overlapping windows, each of which stands for a trajectory at ε = 0.
/// Neighbouring windows are correlated, so a block is a long run of consecutive ones (batch means).
/// </summary>
internal sealed class WindowSink(
    RecordedSums sums,
    TimeGrid grid,
    AnalysisSettings settings,
    Func<Place, string> describe) : IRowSink
{
    /// <summary>Enough for an error bar, and few enough for each block to be long.</summary>
    private const int MostBlocks = 64;

    /// <summary>A block must span this many window lengths, or the overlap alone correlates it with the next.</summary>
    private const int ShortestBlock = 4;

    /// <summary>A step may differ from the first by this share: rounding passes, a missing row does not.</summary>
    private const double StepTolerance = 0.25;

    /// <summary>A trace's mean step may differ from the first window's by this share, beyond rounding.</summary>
    private const double MeanStepTolerance = 1e-3;

    /// <summary>The rows that a later window still needs, end to end. Each is V and then the observables.</summary>
    private readonly List<double> recent = [];
    private readonly HashSet<TraceId> seenTraces = [];

    // The trace that is being read.
    private TraceId? trace;
    private double firstTime;
    private double lastTime;
    private Place lastPlace;
    private long rowsInTrace;

    // All traces so far.
    private double firstStep;
    private long windows;
    private long windowsPerBlock = 1;
    private long rowsBeforeStart;
    private long shortTraces;

    /// <summary>The rows from the start of one window to the start of the next.</summary>
    private int Spacing => Math.Max(1, grid.Steps / settings.Overlap);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Add(in Row row)
    {
        if (row.Time < settings.Start)
        {
            rowsBeforeStart++;
            return true;
        }

        if (row.Epsilon != 0)
        {
            throw NotInEquilibrium(row.Epsilon);
        }

        var id = new TraceId(row.Place.File, row.Trajectory);
        if (id == trace)
        {
            ContinueTrace(row.Time);
        }
        else
        {
            BeginTrace(id, row.Time);
        }

        rowsInTrace++;
        lastPlace = row.Place;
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
        grid.Finish(recordedChange: 0, warnings);
        EndTrace();
        if (rowsBeforeStart + shortTraces > 0)
        {
            warnings.Add(
                Invariant($"{rowsBeforeStart:N0} rows before the start and ")
                + Invariant($"{shortTraces:N0} traces shorter than one window were left out."));
        }

        while (windowsPerBlock * Spacing < ShortestBlock * grid.Count && windows > windowsPerBlock)
        {
            HalveBlocks();
        }

        return [.. grid.Outputs];
    }

    private static InputException NotInEquilibrium(double epsilon) =>
        InputException.Because($"data.window is for equilibrium traces, but this one has ε = {epsilon}");

    private void BeginTrace(TraceId id, double time)
    {
        bool isNew = seenTraces.Add(id);
        if (!isNew)
        {
            throw InputException.Because($"with data.window, the rows of each trajectory must stand together");
        }

        if (trace is not null)
        {
            EndTrace();
        }

        trace = id;
        firstTime = time;
        lastTime = time;
        rowsInTrace = 0;
        recent.Clear();
    }

    private void ContinueTrace(double time)
    {
        bool advances = time > lastTime;
        if (!advances)
        {
            string fault = time == lastTime ? "repeats" : "runs backwards";
            throw InputException.Because(
                $"time {fault}, from {lastTime:g10} to {time:g10}. Cut out what a restart wrote twice");
        }

        double step = time - lastTime;
        if (firstStep == 0)
        {
            firstStep = step;
        }

        bool isEven = Math.Abs(step - firstStep) < StepTolerance * firstStep;
        if (!isEven)
        {
            throw InputException.Because(
                $"windows need evenly spaced times,",
                $"but t goes from {lastTime:g10} to {time:g10} after steps of {firstStep:g6}");
        }

        lastTime = time;
        if (rowsInTrace == grid.Count)
        {
            grid.TryExtend(time - firstTime);
        }
    }

    /// <summary>
    /// Printed times are too rough to compare single steps closely, but a whole trace's mean step is sharp.
    /// </summary>
    private void EndTrace()
    {
        if (!grid.IsClosed || rowsInTrace < grid.Count)
        {
            shortTraces++;
            return;
        }

        double traceStep = (lastTime - firstTime) / (rowsInTrace - 1);
        double windowStep = grid.LastTime / grid.Steps;
        double rounding = TimeGrid.Tolerance / grid.Steps;
        if (Math.Abs(traceStep / windowStep - 1) > MeanStepTolerance + rounding)
        {
            throw InputException.Because(
                $"the trace that ends in {describe(lastPlace)} has a mean time step of {traceStep:g6},",
                $"but the first window has {windowStep:g6}; windows need one step throughout");
        }
    }

    /// <summary>Sums the window that starts at the oldest of the recent rows.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddWindow(int width)
    {
        if (windows == MostBlocks * windowsPerBlock)
        {
            HalveBlocks();
        }

        RecordedSums.Setup setup = sums.SetupAt(epsilon: 0);
        int block = (int)(windows / windowsPerBlock);
        windows++;

        ReadOnlySpan<double> rows = CollectionsMarshal.AsSpan(recent);
        double entropy = 0;
        for (int i = 0; i < grid.Count; i++)
        {
            TimeGrid.Point point = grid[i];
            double potential = rows[i * width];
            if (i > 0)
            {
                double previous = rows[(i - 1) * width];
                entropy += settings.Beta * point.Drive * (potential - previous);
            }

            if (point.IsReported)
            {
                ReadOnlySpan<double> observables = rows.Slice(i * width + 1, width - 1);
                sums.Add(setup, block, point.Output, grid.Outputs.Count, entropy, potential, observables);
            }
        }

        AddPairs(setup, block, rows, width);
    }

    /// <summary>Compares neighbouring rows, from those that the next window no longer holds.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddPairs(RecordedSums.Setup setup, int block, ReadOnlySpan<double> rows, int width)
    {
        for (int anchor = 0; anchor < Spacing; anchor += SumLayout.LongestLag)
        {
            ReadOnlySpan<double> earlier = rows.Slice(anchor * width, width);
            for (int lag = 1; lag <= Math.Min(SumLayout.LongestLag, grid.Steps); lag++)
            {
                ReadOnlySpan<double> later = rows.Slice((anchor + lag) * width, width);
                sums.AddPair(setup, block, lag, earlier, later[0], later[1..]);
            }
        }
    }

    private void HalveBlocks()
    {
        sums.HalveBlocks();
        windowsPerBlock *= 2;
    }

    /// <summary>A trace never goes on in another file, so each file has ids of its own.</summary>
    private readonly record struct TraceId(int File, long Trajectory);
}
