using FastTrr.Recorded;

namespace FastTrr.Spectra;

/// <summary>Recorded rows, from files or from arrays, and all that is known of them.</summary>
/// <param name="Observables">The observables' names.</param>
/// <param name="Protocol">h, or null if the rows carry it.</param>
/// <param name="Settings">What to estimate.</param>
/// <param name="Feed">Gives every row to a sink, and returns false as soon as the sink does.</param>
/// <param name="Describe">Names a row's place, for messages.</param>
internal sealed record RecordedSource(
    IReadOnlyList<string> Observables,
    Protocol? Protocol,
    AnalysisSettings Settings,
    Func<IRowSink, bool> Feed,
    Func<Place, string> Describe)
{
    /// <summary>The experiment as TOML.</summary>
    public string? Description { get; init; }

    /// <summary>What the reader noticed, once it has fed the rows.</summary>
    public IEnumerable<string> Remarks { get; init; } = [];
}
