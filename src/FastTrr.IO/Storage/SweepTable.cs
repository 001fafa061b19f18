using FastTrr.Input;
using FastTrr.IO.Studies;
using FastTrr.IO.Tables;
using FastTrr.Running;

namespace FastTrr.IO.Storage;

/// <summary>A sweep as a table, and back.</summary>
internal static class SweepTable
{
    public const string FileName = "sweep.parquet";

    public static IEnumerable<(string Name, Action<Stream> Write)> Files(IReadOnlyList<SweepPoint> points, Study study, double skipUntil, bool isPartial, bool csv)
    {
        Column[] columns =
        [
            new("observable", points.Select(point => point.Observable).ToArray()),
            new("estimator", points.Select(point => Keyword.Of(point.Estimator)).ToArray()),
            new("order", points.Select(point => point.Order).ToArray()),
            new("coupling", points.Select(point => Keyword.Of(point.Coupling)).ToArray()),
            new("epsilon", points.Select(point => point.Epsilon).ToArray()),
            new("samples", points.Select(point => point.Samples).ToArray()),
            Column.Nullable("relative_deviation", points.Select(point => point.RelativeDeviation)),
            Column.Nullable("rms_stderr", points.Select(point => point.StandardError)),
            Column.Nullable("rms_bias", points.Select(point => point.Bias)),
        ];
        Dictionary<string, string> metadata = new()
        {
            [ResultTables.StudyKey] = StudyWriter.ToToml(study),
            ["fasttrr.partial"] = isPartial ? "true" : "false",
            ["fasttrr.skip_until"] = Text.Numbers.Format(skipUntil),
        };
        return OutputFolder.Table("sweep", columns, metadata, csv);
    }

    public static List<SweepPoint> Read(string folder)
    {
        using var table = ResultTables.Open(Path.Join(folder, FileName));
        string Text(string column) => table.Text(table.Require(column));
        double Number(string column) => table.NumberOrNaN(table.Require(column));
        List<SweepPoint> points = [];
        while (table.MoveNext())
        {
            points.Add(new SweepPoint(
                Text("observable"), Keyword.Parse<Estimator>(Text("estimator"), table.Name), (int)Number("order"), Keyword.Parse<Coupling>(Text("coupling"), table.Name),
                Number("epsilon"), (long)Number("samples"), Number("relative_deviation"), Number("rms_stderr"), Number("rms_bias")));
        }

        return points;
    }
}
