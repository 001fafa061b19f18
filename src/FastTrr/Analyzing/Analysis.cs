using FastTrr.Analyzing;

namespace FastTrr;

/// <summary>Estimates responses from recorded trajectories, of any system. It needs only V, h and O.</summary>
public static class Analysis
{
    /// <summary>
    /// Estimates every order that the setups support. Setups may be independent, or may share their noise
    /// between trajectories in the same row: the standard errors are right either way.
    /// </summary>
    /// <param name="times">The rising times at which all trajectories were recorded.</param>
    /// <param name="recordings">The setups, at any values of ε and with any numbers of trajectories.</param>
    /// <param name="protocol">h(t).</param>
    /// <param name="settings">β, and what to estimate.</param>
    /// <exception cref="InputException">The arrays do not fit together, or hold a value that is not finite.</exception>
    public static Result Analyze(
        IReadOnlyList<double> times,
        IEnumerable<Recording> recordings,
        Protocol protocol,
        AnalysisSettings? settings = null) =>
        new Analyzer(RecordedSource.OfArrays(times, recordings, protocol, settings)).Analyze();
}
