using FastTrr.Exact;

namespace FastTrr.Spectra;

/// <summary>A study without its own protocol and times, and the frequencies that take their place.</summary>
internal sealed class SpectrumStudy
{
    public SpectrumStudy(Study study, IEnumerable<double> omegas)
    {
        Omegas = Frequencies.Checked(omegas);
        double end = study.Settings.TimeStep ?? study.System.QuickestTime;
        var settings = study.Settings with { End = end, Intervals = 1 };
        Study = new Study(study.System, Protocol.Step, settings) { Units = study.Units };
    }

    /// <summary>It is the same whatever protocol, end and intervals were given.</summary>
    public Study Study { get; }

    /// <summary>In rising order.</summary>
    public double[] Omegas { get; }

    public RunSettings Settings => Study.Settings;

    /// <summary>The settings for a run of some length. A given time step is shortened until it fits.</summary>
    public RunSettings SettingsUntil(double end, int intervals)
    {
        // A step that fits but for rounding must not be shortened.
        const double Rounding = 1e-9;
        double interval = end / intervals;
        double? step = Settings.TimeStep is { } longest
            ? interval / Math.Ceiling(interval / longest * (1 - Rounding))
            : null;
        return Settings with { End = end, Intervals = intervals, TimeStep = step, TargetError = null };
    }

    /// <summary>The master equation. A grid must resolve the diffusion within the quickest oscillation.</summary>
    /// <exception cref="InputException">The system has none.</exception>
    public ExactProblem Pose(double highestOmega)
    {
        double shortest = Math.Min(Study.System.QuickestTime, 1 / (Settings.Order * highestOmega));
        return Study.With(Settings with { End = shortest, TimeStep = null }).PoseExactProblem();
    }
}
