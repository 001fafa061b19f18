using System.Runtime.CompilerServices;
using FastTrr.Input;

namespace FastTrr.Recorded;

/// <summary>The recorded times, counted from the protocol's start, with h between them and the times that are reported.</summary>
internal sealed class TimeGrid(Protocol? protocol, double? end, int? intervals)
{
    private const int MostTimes = 10_000_000;

    /// <summary>Printed times are rounded. They count as equal within this share of the step.</summary>
    private const double Tolerance = 0.02;

    private readonly List<Point> points = [new(0, 0, 0)];

    public int Count => points.Count;

    public List<double> Outputs { get; } = [0];

    /// <summary>Whether the grid has reached the end that was asked for.</summary>
    public bool IsClosed { get; private set; }

    public Point this[int index] => points[index];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Matches(int index, double time) => Math.Abs(time - points[index].Time) <= Tolerance * (points[index].Time - points[index - 1].Time);

    /// <summary>Adds a later time, unless it lies beyond the end.</summary>
    public bool TryExtend(double time)
    {
        double last = points[^1].Time, slack = Tolerance * (time - last);
        double? due = end * Outputs.Count / intervals;
        if (IsClosed || (due is null && time > end + slack))
        {
            IsClosed = true;
            return false;
        }

        double h = protocol?.At((last + time) / 2) ?? 0;
        bool reported = !(time < due - slack);
        FormattableString? fault = time > due + slack ? $"run.intervals asks for t = {due:g6}, but the recorded times go from {last:g6} to {time:g6}"
            : !double.IsFinite(h) ? $"the protocol is not finite at t = {(last + time) / 2:g6}"
            : points.Count >= MostTimes || Outputs.Count > Limits.Intervals ? $"a trajectory exceeds the limit of {MostTimes:N0} times, or {Limits.Intervals:N0} reported ones; set run.end and run.intervals, or data.window for an equilibrium trace"
            : (FormattableString?)null;
        points.Add(fault is null ? new Point(time, h, reported ? Outputs.Count : -1) : throw InputException.Because(fault));
        if (reported)
        {
            Outputs.Add(due ?? time);
        }

        IsClosed = time >= end - slack;
        return true;
    }

    /// <summary>Checks the grid once it is whole, and warns if the protocol changes too much within a step.</summary>
    public void Finish(double recordedChange, List<string> warnings)
    {
        double last = points[^1].Time;
        if (points.Count < 2 || (end is not null && !IsClosed))
        {
            throw points.Count < 2
                ? InputException.Because($"the data have no time after the start; check data.time and data.trajectory")
                : InputException.Because($"the data end at t = {last:g6}, before the end that was asked for, {end}");
        }

        double change = recordedChange;
        if (protocol?.Resolve(last) is { IsConstant: false } h)
        {
            // A switch on a recorded time is no change within a step, even if the time was printed with few digits.
            change = points.Zip(points.Skip(1), (from, to) =>
            {
                double inset = 1e-4 * (to.Time - from.Time);
                double[] values = [.. h.Survey(from.Time + inset, to.Time - inset).Select(point => point.Value)];
                return (values.Max() - values.Min()) / h.Peak;
            }).Max();
        }

        if (change > 0.1)
        {
            warnings.Add(FormattableString.Invariant($"The sampling is too coarse for the protocol: h changes by {100 * change:0}% of its peak between two recorded times, so S′ is biased. Record more often, and at every switch of h."));
        }
    }

    /// <param name="Time">The time.</param>
    /// <param name="Drive">h in the middle of the step that ends here.</param>
    /// <param name="Output">Its index among the reported times, or −1.</param>
    internal readonly record struct Point(double Time, double Drive, int Output);
}
