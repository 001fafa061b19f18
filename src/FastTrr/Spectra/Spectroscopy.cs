using FastTrr.Analyzing;
using FastTrr.Spectra;

namespace FastTrr;

/// <summary>
/// Finds the harmonics of the responses to a sinusoid. A study's own protocol, end and intervals are not used.
/// </summary>
public static class Spectroscopy
{
    /// <summary>Simulates a study under h = cos ωt, with all its samples at each frequency.</summary>
    /// <param name="study">What to run.</param>
    /// <param name="omegas">The angular frequencies.</param>
    /// <param name="settlingTime">How long to wait for the transient. By default it is chosen from the model.</param>
    /// <param name="options">How to use the machine. Progress counts the samples of all frequencies.</param>
    /// <param name="cancellation">Stops early. The spectrum then has the finished frequencies, and is partial.</param>
    /// <exception cref="InputException">The study cannot be simulated, or an argument is out of range.</exception>
    /// <exception cref="OperationCanceledException">It was stopped before any frequency was finished.</exception>
    public static Spectrum Run(
        Study study,
        IEnumerable<double> omegas,
        double? settlingTime = null,
        RunOptions? options = null,
        CancellationToken cancellation = default)
    {
        var plan = new SpectrumStudy(study, omegas);
        return new SampledSpectrum(plan, settlingTime, options ?? new RunOptions(), cancellation).Run();
    }

    /// <summary>Solves the master equation for the true harmonics, under <see cref="Estimator.Exact"/>.</summary>
    /// <exception cref="InputException">The system is beyond the solver, or a frequency is out of range.</exception>
    /// <exception cref="OperationCanceledException">It was stopped before any frequency was finished.</exception>
    public static Spectrum Solve(Study study, IEnumerable<double> omegas, CancellationToken cancellation = default) =>
        new SolvedSpectrum(new SpectrumStudy(study, omegas), cancellation).Solve();

    /// <summary>
    /// Estimates the harmonics of trajectories that were recorded under a sinusoid, relative to its phase.
    /// </summary>
    /// <param name="times">The rising times at which all trajectories were recorded.</param>
    /// <param name="recordings">The setups.</param>
    /// <param name="protocol">h(t), of any amplitude and phase.</param>
    /// <param name="settings">β, and what to estimate.</param>
    /// <param name="settlingTime">The time to leave out at the start. By default, about half of the record.</param>
    /// <exception cref="InputException">
    /// The data do not fit together, or hold no whole period of a sinusoid.
    /// </exception>
    public static Spectrum Analyze(
        IReadOnlyList<double> times,
        IEnumerable<Recording> recordings,
        Protocol protocol,
        AnalysisSettings? settings = null,
        double? settlingTime = null) =>
        new DrivenRecord(Settling.Checked(settlingTime))
            .Analyze(RecordedSource.OfArrays(times, recordings, protocol, settings));

    /// <summary>Estimates χ₁(ω) from long traces in equilibrium.</summary>
    /// <param name="times">The evenly spaced times at which they were recorded.</param>
    /// <param name="traces">The setup at ε = 0.</param>
    /// <param name="omegas">The angular frequencies.</param>
    /// <param name="settings">β, and a <see cref="AnalysisSettings.Window"/> in which the response levels off.</param>
    /// <exception cref="InputException">There is no window, or a frequency is too high for the times.</exception>
    public static Spectrum AnalyzeEquilibrium(
        IReadOnlyList<double> times, Recording traces, IEnumerable<double> omegas, AnalysisSettings settings) =>
        new EquilibriumTrace(Frequencies.Checked(omegas), givenWindow: null)
            .Analyze(RecordedSource.OfArrays(times, [traces], Protocol.Step, settings));
}
