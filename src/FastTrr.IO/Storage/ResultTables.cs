using FastTrr.IO.Studies;
using FastTrr.Results;
using FastTrr.Settings;

namespace FastTrr.IO.Storage;

/// <summary>A result as the files of a folder, and back. docs/formats.md gives the keys of the metadata.</summary>
internal static class ResultTables
{
    public const string StudyKey = "fasttrr.study";
    public const string PartialKey = "fasttrr.partial";
    private const string WarningsKey = "fasttrr.warnings";
    private const string PartsKey = "fasttrr.parts";
    private const string TimeUnitKey = "fasttrr.units.time";
    private const string ObservableUnitPrefix = "fasttrr.units.observables.";

    public static List<OutputFile> Files(Result result, bool csv)
    {
        List<OutputFile> files = [];
        if (result.State is { } state)
        {
            files.Add(new OutputFile(Checkpoint.FileName, stream => Checkpoint.Write(stream, state)));
        }

        var metadata = Metadata(result);
        files.AddRange(ResponseTable.Stored.Files(ResponseTable.Columns(result), metadata, csv));
        if (result.Moments.Count > 0)
        {
            files.AddRange(MomentTable.Stored.Files(MomentTable.Columns(result), metadata, csv));
        }

        return files;
    }

    /// <summary>
    /// Reads a folder's result. Its checkpoint comes along if it is wanted and covers the same samples.
    /// </summary>
    public static Result Read(string folder, bool withState)
    {
        using var table = ResponseTable.Stored.Open(folder);
        var (times, responses) = ResponseTable.Read(table);
        var moments = MomentTable.Read(folder);

        // A resumed run that was killed leaves a checkpoint that is ahead of the tables.
        var state = withState ? Checkpoint.Read(folder) : null;
        bool stateMatches = state?.Totals.Samples == responses[0].Samples;

        string warnings = table.Metadata.GetValueOrDefault(WarningsKey, "");
        return new Result(times, responses, moments)
        {
            Description = table.Metadata.GetValueOrDefault(StudyKey),
            IsPartial = table.Metadata.GetValueOrDefault(PartialKey) == "true",
            Warnings = warnings.Split('\n', StringSplitOptions.RemoveEmptyEntries),
            State = stateMatches ? state : null,
            Units = UnitsIn(table.Metadata),
        };
    }

    private static Dictionary<string, string> Metadata(Result result)
    {
        var parts = result.State?.Parts ?? [];
        var metadata = new Dictionary<string, string>
        {
            [StudyKey] = DescribeSource(result),
            [PartialKey] = result.IsPartial ? "true" : "false",
            [WarningsKey] = string.Join('\n', result.Warnings),
            [PartsKey] = string.Join('\n', parts.Select(DescribePart)),
            [TimeUnitKey] = result.Units.Time,
        };
        foreach (var (observable, unit) in result.Units.Observables)
        {
            metadata[ObservableUnitPrefix + observable] = unit;
        }

        return metadata;
    }

    private static Units UnitsIn(IReadOnlyDictionary<string, string> metadata) => new(
        metadata.GetValueOrDefault(TimeUnitKey) ?? "",
        metadata
            .Where(entry => entry.Key.StartsWith(ObservableUnitPrefix, StringComparison.Ordinal))
            .ToDictionary(entry => entry.Key[ObservableUnitPrefix.Length..], entry => entry.Value ?? ""));

    private static string DescribeSource(Result result)
    {
        if (result.Study is not null)
        {
            return StudyWriter.ToToml(result.Study);
        }

        return result.Description ?? "# Recorded trajectories, given as arrays.\n";
    }

    private static string DescribePart(RunPart part)
    {
        long done = part.FirstSampleOf(part.NextBlock) - part.FirstSampleOf(part.FirstBlock);
        return $"seed={part.Seed} samples={part.Samples} shard={part.Shard}/{part.Shards} done={done}";
    }
}
