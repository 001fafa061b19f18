using FastTrr.Input;
using FastTrr.IO.Studies;
using FastTrr.IO.Tables;

namespace FastTrr.IO.Storage;

/// <summary>A result as the files of a folder, and back. docs/formats.md gives the columns.</summary>
internal static class ResultTables
{
    public const string StudyKey = "fasttrr.study";

    public static IEnumerable<(string Name, Action<Stream> Write)> Files(Result result, bool csv)
    {
        Dictionary<string, string> metadata = new()
        {
            [StudyKey] = result.Study is { } study ? StudyWriter.ToToml(study) : result.Description ?? "# Recorded trajectories, given as arrays.\n",
            ["fasttrr.partial"] = result.IsPartial ? "true" : "false",
            ["fasttrr.warnings"] = string.Join('\n', result.Warnings),
            ["fasttrr.parts"] = string.Join('\n', result.State?.Parts.Select(part =>
                $"seed={part.Seed} samples={part.Samples} shard={part.Shard}/{part.Shards} done={part.FirstSampleOf(part.NextBlock) - part.FirstSampleOf(part.FirstBlock)}") ?? []),
        };
        var files = OutputFolder.Table("responses", Responses(result), metadata, csv);
        files = result.Moments.Count > 0 ? files.Concat(OutputFolder.Table("moments", Moments(result), metadata, csv)) : files;
        return result.State is { } state ? files.Prepend((Checkpoint.FileName, stream => Checkpoint.Write(stream, state))) : files;
    }

    public static ParquetTable Open(string path)
    {
        var table = new ParquetTable(path);
        try
        {
            Checkpoint.CheckFormat(table.Metadata.GetValueOrDefault("fasttrr.format"), path);
            return table;
        }
        catch
        {
            table.Dispose();
            throw;
        }
    }

    /// <summary>With the checkpoint, if it is wanted and covers the same samples as the tables.</summary>
    public static Result Read(string folder, bool withState)
    {
        using var table = Open(Path.Join(folder, "responses.parquet"));
        var curves = Curves(table, ["observable", "estimator"], ["order", "epsilon", "samples"], ["t", "value", "stderr", "exact", "expected"]);
        static double[]? IfAny(double[] values) => values.All(double.IsNaN) ? null : values;
        Response[] responses = [.. curves.Select(c => new Response(c.Texts[0], Keyword.Parse<Estimator>(c.Texts[1], table.Name), (int)c.Keys[0], c.Values[1], c.Values[2])
        {
            Epsilon = c.Keys[1], Samples = (long)c.Keys[2], Exact = IfAny(c.Values[3]), Expected = IfAny(c.Values[4]),
        })];
        if (curves.Count == 0 || curves.Any(curve => !curve.Values[0].SequenceEqual(curves[0].Values[0])))
        {
            throw InputException.Because($"{table.Name}: the table is empty, or its curves do not share their times");
        }

        using var moments = File.Exists(Path.Join(folder, "moments.parquet")) ? Open(Path.Join(folder, "moments.parquet")) : null;
        var state = withState ? Checkpoint.Read(folder) : null;
        return new Result(curves[0].Values[0], responses, moments is null ? [] : [.. Curves(moments, ["observable"], ["epsilon", "power", "samples"], ["mean", "stderr"])
            .Select(c => new Moment(c.Texts[0], c.Keys[0], (int)c.Keys[1], c.Values[0], c.Values[1], (long)c.Keys[2]))])
        {
            Description = table.Metadata.GetValueOrDefault(StudyKey),
            IsPartial = table.Metadata.GetValueOrDefault("fasttrr.partial") == "true",
            Warnings = table.Metadata.GetValueOrDefault("fasttrr.warnings", "").Split('\n', StringSplitOptions.RemoveEmptyEntries),
            State = state?.Totals.Samples == responses[0].Samples ? state : null,
        };
    }

    /// <summary>Gathers consecutive rows that agree in their texts and keys.</summary>
    private static List<(string[] Texts, double[] Keys, double[][] Values)> Curves(ParquetTable table, string[] texts, string[] keys, string[] values)
    {
        int[][] at = Array.ConvertAll([texts, keys, values], names => Array.ConvertAll(names, table.Require));
        List<(string[] Texts, double[] Keys, List<double[]> Rows)> curves = [];
        while (table.MoveNext())
        {
            var (rowTexts, rowKeys) = (Array.ConvertAll(at[0], table.Text), Array.ConvertAll(at[1], table.Number));
            if (curves.Count == 0 || !curves[^1].Texts.SequenceEqual(rowTexts) || !curves[^1].Keys.SequenceEqual(rowKeys))
            {
                curves.Add((rowTexts, rowKeys, []));
            }

            curves[^1].Rows.Add(Array.ConvertAll(at[2], table.NumberOrNaN));
        }

        return [.. curves.Select(curve => (curve.Texts, curve.Keys, values.Select((_, i) => curve.Rows.Select(row => row[i]).ToArray()).ToArray()))];
    }

    private static Column[] Responses(Result result)
    {
        var (curves, times) = (result.Responses, result.Times);
        double[] unknown = [.. times.Select(_ => double.NaN)];
        return
        [
            Repeated("observable", curves, times, curve => curve.Observable),
            Repeated("estimator", curves, times, curve => Keyword.Of(curve.Estimator)),
            Repeated("order", curves, times, curve => curve.Order),
            new("t", curves.SelectMany(_ => times).ToArray()),
            new("value", curves.SelectMany(curve => curve.Values).ToArray()),
            Column.Nullable("stderr", curves.SelectMany(curve => curve.StandardErrors)),
            Column.Nullable("exact", curves.SelectMany(curve => curve.Exact ?? unknown)),
            Column.Nullable("expected", curves.SelectMany(curve => curve.Expected ?? unknown)),
            Repeated("epsilon", curves, times, curve => curve.Epsilon),
            Repeated("samples", curves, times, curve => curve.Samples),
        ];
    }

    private static Column[] Moments(Result result)
    {
        var (curves, times) = (result.Moments, result.Times);
        return
        [
            Repeated("observable", curves, times, curve => curve.Observable),
            Repeated("epsilon", curves, times, curve => curve.Epsilon),
            Repeated("power", curves, times, curve => curve.Power),
            new("t", curves.SelectMany(_ => times).ToArray()),
            new("mean", curves.SelectMany(curve => curve.Means).ToArray()),
            Column.Nullable("stderr", curves.SelectMany(curve => curve.StandardErrors)),
            Repeated("samples", curves, times, curve => curve.Samples),
        ];
    }

    private static Column Repeated<TCurve, T>(string name, IReadOnlyList<TCurve> curves, IReadOnlyList<double> times, Func<TCurve, T> value) =>
        new(name, curves.SelectMany(curve => Enumerable.Repeat(value(curve), times.Count)).ToArray());
}
