using FastTrr.Input;
using FastTrr.IO.Studies;
using FastTrr.IO.Tables;
using FastTrr.IO.Text;
using FastTrr.Running;

namespace FastTrr.IO.Storage;

/// <summary>A sweep as a table, and back. docs/formats.md gives the columns.</summary>
internal static class SweepTable
{
    public static readonly StoredTable Stored = new("sweep");

    public static IEnumerable<OutputFile> Files(
        IReadOnlyList<SweepPoint> points,
        Study study,
        double skipUntil,
        bool isPartial,
        bool csv)
    {
        Dictionary<string, string> metadata = new()
        {
            [CommonMetadata.StudyKey] = StudyWriter.ToToml(study),
            [CommonMetadata.PartialKey] = isPartial ? "true" : "false",
            ["fasttrr.skip_until"] = Numbers.Format(skipUntil),
        };
        return Stored.Files([Columns(points)], metadata, csv);
    }

    public static List<SweepPoint> Read(string folder)
    {
        using var table = Stored.Open(folder);
        List<SweepPoint> points = [];
        while (table.MoveNext())
        {
            points.Add(ReadRow(table));
        }

        return points;
    }

    private static Column[] Columns(IReadOnlyList<SweepPoint> points) =>
    [
        new Column("observable", points.Select(point => point.Observable).ToArray()),
        new Column("estimator", points.Select(point => Keyword.Of(point.Estimator)).ToArray()),
        new Column("order", points.Select(point => point.Order).ToArray()),
        new Column("coupling", points.Select(point => Keyword.Of(point.Coupling)).ToArray()),
        new Column("epsilon", points.Select(point => point.Epsilon).ToArray()),
        new Column("samples", points.Select(point => point.Samples).ToArray()),
        Column.Nullable("relative_deviation", points.Select(point => point.RelativeDeviation)),
        Column.Nullable("rms_stderr", points.Select(point => point.StandardError)),
        Column.Nullable("rms_bias", points.Select(point => point.Bias)),
    ];

    private static SweepPoint ReadRow(ParquetTable table)
    {
        string Text(string column) => table.Text(table.Require(column));
        double Number(string column) => table.NumberOrNaN(table.Require(column));

        return new SweepPoint(
            Observable: Text("observable"),
            Estimator: Keyword.Parse<Estimator>(Text("estimator"), table.Name),
            Order: (int)Number("order"),
            Coupling: Keyword.Parse<Coupling>(Text("coupling"), table.Name),
            Epsilon: Number("epsilon"),
            Samples: (long)Number("samples"),
            RelativeDeviation: Number("relative_deviation"),
            StandardError: Number("rms_stderr"),
            Bias: Number("rms_bias"));
    }
}
