using System.Runtime.CompilerServices;
using FastTrr.Input;
using FastTrr.Protocols;
using static System.FormattableString;

namespace FastTrr.Recorded;

/// <summary>
/// The recorded times, counted from the protocol's start, with h between them and the times that are reported.
/// </summary>
internal sealed class TimeGrid(Protocol? protocol, double? end, int? intervals)
{
    /// <summary>Printed times are rounded. They count as equal within this share of the step.</summary>
    public const double Tolerance = 0.02;

    private const int MostTimes = 10_000_000;

    /// <summary>If h changes within a step by more than this share of its peak, S′ is noticeably biased.</summary>
    private const double CoarseChange = 0.1;

    /// <summary>
    /// The share of a step that is ignored at each end. A switch on a recorded time is no change within a step,
    /// even if the time was printed with few digits.
    /// </summary>
    private const double StepInset = 1e-4;

    private const int NotReported = -1;

    private readonly List<Point> points = [new(Time: 0, Drive: 0, Output: 0)];

    public int Count => points.Count;

    public int Steps => points.Count - 1;

    public double LastTime => points[^1].Time;

    /// <summary>The times that are reported.</summary>
    public List<double> Outputs { get; } = [0];

    /// <summary>Whether the grid has reached the end that was asked for.</summary>
    public bool IsClosed { get; private set; }

    public IReadOnlyList<Point> Points => points;

    /// <summary>The points at the output times.</summary>
    public IEnumerable<Point> Reported => points.Where(point => point.IsReported);

    /// <summary>The largest |h| in the middle of any step.</summary>
    public double Peak => points.Max(point => Math.Abs(point.Drive));

    /// <summary>The output time up to which h is zero.</summary>
    public double Onset => Outputs[points.TakeWhile(point => point.Drive == 0).Max(point => point.Output)];

    public Point this[int index] => points[index];

    /// <summary>Whether all steps are equal, but for the rounding of their two ends.</summary>
    public bool IsEven()
    {
        double mean = LastTime / Steps;
        var steps = points.Zip(points.Skip(1), (from, to) => to.Time - from.Time);
        return steps.All(step => Math.Abs(step - mean) <= 2 * Tolerance * mean);
    }

    /// <summary>Notes h at both ends of the step that was just added, where the rows carry it.</summary>
    public void NoteDrive(double before, double after) =>
        points[^1] = points[^1] with { Drive = (before + after) / 2, Change = after - before };

    /// <summary>Whether a time is that of a point after the first, but for rounding.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Matches(int index, double time)
    {
        double expected = points[index].Time;
        double step = expected - points[index - 1].Time;
        return Math.Abs(time - expected) <= Tolerance * step;
    }

    /// <summary>Adds a later time, unless it lies beyond the end.</summary>
    public bool TryExtend(double time)
    {
        // Without run.intervals no particular time is due, and every one is reported.
        // Any comparison with a time or an end that is null is false.
        double? due = end * Outputs.Count / intervals;
        double slack = Tolerance * (time - LastTime);
        if (IsClosed || (due is null && time > end + slack))
        {
            IsClosed = true;
            return false;
        }

        if (time > due + slack)
        {
            throw InputException.Because(
                $"run.intervals asks for t = {due:g6}, but the recorded times go from {LastTime:g6} to {time:g6}");
        }

        double h = DriveAt((LastTime + time) / 2);
        CheckRoom();
        bool isEarly = time < due - slack;
        if (isEarly)
        {
            points.Add(new Point(time, h, NotReported));
        }
        else
        {
            points.Add(new Point(time, h, Output: Outputs.Count));
            Outputs.Add(due ?? time);
        }

        IsClosed = time >= end - slack;
        return true;
    }

    /// <summary>Checks the grid once it is whole, and warns if the protocol changes too much within a step.</summary>
    /// <param name="recordedChange">The largest change of a recorded h in a step, as a share of its peak.</param>
    /// <param name="warnings">Takes the warning.</param>
    public void Finish(double recordedChange, List<string> warnings)
    {
        if (Steps == 0)
        {
            throw InputException.Because($"the data have no time after the start; check data.time and data.trajectory");
        }

        if (end is not null && !IsClosed)
        {
            throw InputException.Because(
                $"the data end at t = {LastTime:g6}, before the end that was asked for, {end}");
        }

        Waveform? h = protocol?.Resolve(LastTime);
        double change = recordedChange;
        if (h is { IsConstant: false })
        {
            NoteChanges(h);
            change = LargestChange(h);
        }

        if (change > CoarseChange)
        {
            warnings.Add(
                "The sampling is too coarse for the protocol: "
                + Invariant($"h changes by {100 * change:0}% of its peak between two recorded times, so S′ is biased. ")
                + "Record more often, and at every switch of h.");
        }
    }

    /// <summary>Zero if there is no protocol, because the rows carry h.</summary>
    private double DriveAt(double time)
    {
        double h = protocol?.At(time) ?? 0;
        if (!double.IsFinite(h))
        {
            throw InputException.Because($"the protocol is not finite at t = {time:g6}");
        }

        return h;
    }

    private void CheckRoom()
    {
        if (points.Count >= MostTimes || Outputs.Count > Limits.Intervals)
        {
            throw InputException.Because(
                $"a trajectory exceeds the limit of {MostTimes:N0} times, or {Limits.Intervals:N0} reported ones;",
                $"set run.end and run.intervals, or data.window for an equilibrium trace");
        }
    }

    private void NoteChanges(Waveform h)
    {
        for (int i = 1; i < points.Count; i++)
        {
            double from = points[i - 1].Time;
            double to = points[i].Time;
            double inset = StepInset * (to - from);
            points[i] = points[i] with { Change = h.At(to - inset) - h.At(from + inset) };
        }
    }

    /// <summary>The most that h changes within one step, as a share of its peak.</summary>
    private double LargestChange(Waveform h) =>
        Enumerable.Range(0, Steps).Max(step => Change(h, points[step].Time, points[step + 1].Time));

    private static double Change(Waveform h, double from, double to)
    {
        double inset = StepInset * (to - from);
        double[] values = [.. h.Survey(from + inset, to - inset).Select(point => point.Value)];
        return (values.Max() - values.Min()) / h.Peak;
    }

    /// <summary>One recorded time.</summary>
    /// <param name="Time">The time.</param>
    /// <param name="Drive">h in the middle of the step that ends here.</param>
    /// <param name="Output">Its index among the reported times, if it is reported.</param>
    internal readonly record struct Point(double Time, double Drive, int Output)
    {
        /// <summary>How much h changes within the step that ends here.</summary>
        public double Change { get; init; }

        public bool IsReported => Output != NotReported;
    }
}
