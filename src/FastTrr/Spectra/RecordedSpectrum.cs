using FastTrr.Analyzing;
using FastTrr.Estimation;
using FastTrr.Input;
using FastTrr.Recorded;
using static System.FormattableString;

namespace FastTrr.Spectra;

/// <summary>
/// The harmonics of recorded data: of trajectories under a sinusoid, or χ₁(ω) of a long trace in equilibrium.
/// </summary>
/// <param name="omegas">The frequencies, for a trace. Null for driven data, whose protocol gives the one.</param>
/// <param name="settlingTime">The time to leave out at the start, or for a trace the window. Null to choose.</param>
internal sealed class RecordedSpectrum(double[]? omegas, double? settlingTime)
{
    /// <summary>A record that falls short of a whole period by this share of it does so through rounding.</summary>
    private const double Rounding = 1e-3;

    /// <summary>The frequencies times the times of a window. Each pair takes 50 bytes.</summary>
    private const int MostWeights = 4_000_000;

    /// <summary>Every row is summed once for each window that holds it.</summary>
    private const int MostOverlap = 512;

    private HarmonicFilter[] filters = [];
    private double amplitude = 1;
    private double waited;

    /// <summary>Which times were used and how, once the data have been analysed.</summary>
    public string Method { get; private set; } = "";

    public Spectrum Analyze(RecordedSource source)
    {
        var settings = source.Settings;
        var analyzer = omegas is null
            ? new Analyzer(source with { Settings = SettingsOfDriven(settings) })
            {
                ChooseProjections = (grid, times, order) => OfPeriods(DriveIn(source, grid), times, order),
            }
            : new Analyzer(source with { Protocol = Protocol.Step, Settings = SettingsOfTrace(settings, omegas[^1]) })
            {
                ChooseProjections = (_, times, _) => OfWindow(omegas, times),
            };
        var (result, responses) = analyzer.Estimate();
        HarmonicEstimate[] estimates =
            [.. HarmonicEstimate.Of(responses, filters).Select(estimate => estimate with { Amplitude = amplitude })];
        return new Spectrum(estimates.Select(estimate => estimate.Harmonic))
        {
            Description = source.Description,
            SettlingTime = waited,
            Warnings = [.. result.Warnings, .. Finding.Warnings(HarmonicChecks.Of(estimates))],
            Advice = result.Advice,
        };
    }

    private static AnalysisSettings SettingsOfDriven(AnalysisSettings settings)
    {
        if (settings.Window is not null)
        {
            throw InputException.Because($"for a trace in equilibrium, give the frequencies with --omega");
        }

        return settings;
    }

    private static Sinusoid DriveIn(RecordedSource source, TimeGrid grid) =>
        Sinusoid.Through(source.Protocol is null ? RecordedDrive(grid) : Sample(source.Protocol, grid.LastTime))
        ?? throw InputException.At(
            Protocol.Key,
            $"a spectrum needs a sinusoid about zero, such as sin(2*t), over a period or more.",
            $"For a trace in equilibrium, give --omega and data.window");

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

    private AnalysisSettings SettingsOfTrace(AnalysisSettings settings, double highestOmega)
    {
        double window = settlingTime ?? settings.Window ?? throw InputException.Because(
            $"--omega is for a trace in equilibrium, which needs data.window: some five times its slowest relaxation.",
            $"Driven data take ω from their protocol");

        // Noise piles up at the frequency at which windows start, so they start twice in the shortest period.
        double overlap = Math.Clamp(Math.Ceiling(highestOmega * window / Math.PI), settings.Overlap, MostOverlap);
        return settings with { Window = window, Overlap = (int)overlap };
    }

    private Projection[] OfWindow(double[] frequencies, double[] times)
    {
        if ((long)frequencies.Length * times.Length > MostWeights)
        {
            throw InputException.Because(
                $"{frequencies.Length} frequencies at {times.Length:N0} times exceed the limit of {MostWeights:N0}",
                $"pairs. Take fewer frequencies, or set run.intervals");
        }

        filters = [.. frequencies.Select(omega => StepTransform.At(omega, times))];
        waited = times[^1];
        Method = Invariant($"χ₁(ω) from the response to a step, up to t = {waited:g6}");
        return HarmonicFilter.ProjectionsOf(filters);
    }

    /// <summary>Unless the wait is given, the periods are those in the last half of the record.</summary>
    private Projection[] OfPeriods(Sinusoid drive, double[] times, int order)
    {
        double available = (times[^1] - (settlingTime ?? 0)) / drive.Period + Rounding;
        if (available < 1)
        {
            string afterWait = settlingTime is null ? "" : Invariant($" after the settling time of {settlingTime}");
            throw InputException.Because(
                $"the data end at t = {times[^1]:g6}, and hold no whole period of {drive.Period:g6}{afterWait}");
        }

        int periods = settlingTime is null ? Math.Max(1, (int)(available / 2)) : (int)available;
        waited = settlingTime ?? Math.Max(0, times[^1] - periods * drive.Period);
        amplitude = drive.Amplitude;
        filters = new PeriodicFit(times, drive, order, waited, periods)
            .Filters(againstTransient: "Record for longer, or leave out more with --settle.");
        string origin = settlingTime is null ? " (chosen)" : "";
        Method = Invariant($"{drive}, {Spelling.Count(periods, "period")}, settling time {waited:g6}{origin}");
        return HarmonicFilter.ProjectionsOf(filters);
    }
}
