using FastTrr.Analyzing;
using FastTrr.Input;
using FastTrr.Recorded;
using static System.FormattableString;

namespace FastTrr.Spectra;

/// <summary>The harmonics of trajectories that were recorded under a sinusoid, which gives their frequency.</summary>
/// <param name="settlingTime">The time to leave out at the start. Null to choose.</param>
internal sealed class DrivenRecord(double? settlingTime) : RecordedSpectrum
{
    /// <summary>A record that falls short of a whole period by this share of it does so through rounding.</summary>
    private const double Rounding = 1e-3;

    protected override RecordedSource Prepare(RecordedSource source)
    {
        if (source.Settings.Window is not null)
        {
            throw InputException.Because($"for a trace in equilibrium, give the frequencies with --omega");
        }

        return source;
    }

    protected override Fit ChooseFit(RecordedSource source, TimeGrid grid, double[] times, int order)
    {
        var values = source.Protocol is null ? RecordedDrive(grid) : Sample(source.Protocol, grid.LastTime);
        if (Sinusoid.Through(values) is not { } drive)
        {
            throw InputException.At(
                Protocol.Key,
                $"a spectrum needs a sinusoid about zero, such as sin(2*t), over a period or more.",
                $"For a trace in equilibrium, give --omega and data.window");
        }

        return OfWholePeriods(drive, times, order);
    }

    private static (double Time, double Value)[] RecordedDrive(TimeGrid grid) =>
        [.. grid.Points.Skip(1).Select(point => (point.Time, point.Drive + point.Change / 2))];

    /// <summary>More densely than the rows may do, so that a drive that is too quick for them shows as such.</summary>
    private static (double Time, double Value)[] Sample(Protocol protocol, double end)
    {
        const int PointsPerPiece = 64;
        const int MostPoints = 1 << 18;
        var h = protocol.Resolve(end);
        int count = Math.Min(PointsPerPiece * h.Edges.Length, MostPoints);
        return [.. Enumerable.Range(0, count).Select(i => end * (i + 0.5) / count).Select(time => (time, h.At(time)))];
    }

    /// <summary>Unless the wait is given, the periods are those in the last half of the record.</summary>
    private Fit OfWholePeriods(Sinusoid drive, double[] times, int order)
    {
        double available = (times[^1] - (settlingTime ?? 0)) / drive.Period + Rounding;
        if (available < 1)
        {
            string afterWait = settlingTime is null ? "" : Invariant($" after the settling time of {settlingTime}");
            throw InputException.Because(
                $"the data end at t = {times[^1]:g6}, and hold no whole period of {drive.Period:g6}{afterWait}");
        }

        int periods = settlingTime is null ? Math.Max(1, (int)(available / 2)) : (int)available;
        double waited = settlingTime ?? Math.Max(0, times[^1] - periods * drive.Period);
        var filters = new PeriodicFit(times, drive, order, waited, periods)
            .Filters(againstTransient: "Record for longer, or leave out more with --settle.");
        string origin = settlingTime is null ? " (chosen)" : "";
        string method = Invariant($"{drive}, {Spelling.Count(periods, "period")}, settling time {waited:g6}{origin}");
        return new Fit(filters, drive.Amplitude, waited, method);
    }
}
