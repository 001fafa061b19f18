using FastTrr.IO.Studies;
using FastTrr.Results;

namespace FastTrr.IO.Storage;

/// <summary>A result as the files of a folder, and back. docs/formats.md gives the keys of the metadata.</summary>
internal static class ResultTables
{
    private const string PartsKey = "fasttrr.parts";

    public static List<OutputFile> Files(Result result, bool csv)
    {
        List<OutputFile> files = [];
        if (result.State is { } state)
        {
            files.Add(new OutputFile(Checkpoint.FileName, stream => Checkpoint.Write(stream, state)));
        }

        var metadata = Metadata(result);
        files.AddRange(ResponseTable.Stored.Files(ResponseTable.Batches(result), metadata, csv));
        if (result.Moments.Count > 0)
        {
            files.AddRange(MomentTable.Stored.Files(MomentTable.Batches(result), metadata, csv));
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

        var metadata = CommonMetadata.Read(table.Metadata);
        return new Result(times, responses, moments)
        {
            Description = metadata.Source,
            IsPartial = metadata.IsPartial,
            Warnings = metadata.Warnings,
            State = stateMatches ? state : null,
            Units = metadata.Units,
        };
    }

    private static Dictionary<string, string> Metadata(Result result)
    {
        string? source = result.Study is null ? result.Description : StudyWriter.ToToml(result.Study);
        var metadata = new CommonMetadata(source, result.IsPartial, result.Warnings, result.Units).ToEntries();
        metadata[PartsKey] = string.Join('\n', (result.State?.Parts ?? []).Select(DescribePart));
        return metadata;
    }

    private static string DescribePart(RunPart part)
    {
        long done = part.FirstSampleOf(part.NextBlock) - part.FirstSampleOf(part.FirstBlock);
        return $"seed={part.Seed} samples={part.Samples} shard={part.Shard}/{part.Shards} done={done}";
    }
}
