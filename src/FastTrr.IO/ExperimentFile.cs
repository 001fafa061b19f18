using FastTrr.IO.Experiments;
using FastTrr.Spectra;

namespace FastTrr.IO;

/// <summary>Analyses the recorded trajectories that an experiment file describes.</summary>
public static class ExperimentFile
{
    /// <summary>Streams the experiment's data files through the estimators.</summary>
    /// <exception cref="InputException">
    /// The experiment or its data are not valid. The message names the file and line.
    /// </exception>
    /// <exception cref="OperationCanceledException">The analysis was stopped.</exception>
    public static Result Analyze(string path, CancellationToken cancellation = default) =>
        new Experiment(path, options: new Dictionary<string, string>()).Analyze(progress: null, cancellation);

    /// <summary>The harmonics of an experiment under a sinusoid, or χ₁(ω) of a trace in equilibrium.</summary>
    /// <param name="path">The experiment file.</param>
    /// <param name="omegas">For a trace, the angular frequencies. Driven data take theirs from the protocol.</param>
    /// <param name="settlingTime">The time to leave out at the start. For a trace it replaces the window.</param>
    /// <param name="cancellation">Abandons the analysis.</param>
    /// <exception cref="InputException">The data are not valid, or hold no whole period of a sinusoid.</exception>
    /// <exception cref="OperationCanceledException">The analysis was stopped.</exception>
    public static Spectrum AnalyzeSpectrum(
        string path,
        IEnumerable<double>? omegas = null,
        double? settlingTime = null,
        CancellationToken cancellation = default)
    {
        double[]? frequencies = omegas is null ? null : Frequencies.Checked(omegas);
        var request = RecordedSpectrum.For(frequencies, Settling.Checked(settlingTime));
        var experiment = new Experiment(path, options: new Dictionary<string, string>());
        return experiment.AnalyzeSpectrum(request, progress: null, cancellation);
    }
}
