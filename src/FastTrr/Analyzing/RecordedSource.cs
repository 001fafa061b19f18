using FastTrr.Input;
using FastTrr.Recorded;

namespace FastTrr.Analyzing;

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

    /// <summary>Opens storage for sums that are too large for memory. If it gives none, they stay there.</summary>
    public Func<Stream?> OpenScratch { get; init; } = () => null;

    public static RecordedSource OfArrays(
        IReadOnlyList<double> times, IEnumerable<Recording> recordings, Protocol protocol, AnalysisSettings? settings)
    {
        var rows = new RecordingRows(times, [.. recordings]);
        return new RecordedSource(
            rows.Observables, protocol, settings ?? new AnalysisSettings(), rows.Feed, RecordingRows.Describe);
    }

    /// <summary>Refuses what can be known to be wrong before any row is read.</summary>
    public static void Check(IReadOnlyList<string> observables, Protocol? protocol, AnalysisSettings settings)
    {
        settings.Check();
        Require.ObservableNames(observables);
        if (settings.Window is not null && protocol is null)
        {
            throw InputException.At(
                Protocol.Key, $"with data.window, h must be a formula in t or a table, not a recorded column");
        }
    }
}
