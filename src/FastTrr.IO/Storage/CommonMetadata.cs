using FastTrr.Settings;

namespace FastTrr.IO.Storage;

/// <summary>
/// What responses and spectra say of themselves in their Parquet files. docs/formats.md gives the keys.
/// </summary>
/// <param name="Source">The study or the experiment as TOML. Null for arrays.</param>
/// <param name="IsPartial">Whether the work was left unfinished.</param>
/// <param name="Warnings">Reasons to doubt the numbers.</param>
/// <param name="Units">For the figures' axes.</param>
internal sealed record CommonMetadata(string? Source, bool IsPartial, IReadOnlyList<string> Warnings, Units Units)
{
    public const string StudyKey = "fasttrr.study";
    public const string PartialKey = "fasttrr.partial";
    private const string WarningsKey = "fasttrr.warnings";
    private const string TimeUnitKey = "fasttrr.units.time";
    private const string ObservableUnitPrefix = "fasttrr.units.observables.";

    public static CommonMetadata Read(IReadOnlyDictionary<string, string> entries)
    {
        var unitsOfObservables = entries
            .Where(entry => entry.Key.StartsWith(ObservableUnitPrefix, StringComparison.Ordinal))
            .ToDictionary(entry => entry.Key[ObservableUnitPrefix.Length..], entry => entry.Value ?? "");
        return new CommonMetadata(
            Source: entries.GetValueOrDefault(StudyKey),
            IsPartial: entries.GetValueOrDefault(PartialKey) == "true",
            Warnings: (entries.GetValueOrDefault(WarningsKey) ?? "").Split('\n', StringSplitOptions.RemoveEmptyEntries),
            new Units(entries.GetValueOrDefault(TimeUnitKey) ?? "", unitsOfObservables));
    }

    public Dictionary<string, string> ToEntries()
    {
        Dictionary<string, string> entries = new()
        {
            [StudyKey] = Source ?? "# Recorded trajectories, given as arrays.\n",
            [PartialKey] = IsPartial ? "true" : "false",
            [WarningsKey] = string.Join('\n', Warnings),
            [TimeUnitKey] = Units.Time,
        };
        foreach (var (observable, unit) in Units.Observables)
        {
            entries[ObservableUnitPrefix + observable] = unit;
        }

        return entries;
    }
}
