using FastTrr.IO.Tables;

namespace FastTrr.IO.Storage;

/// <summary>A result's moments as a table, and back. docs/formats.md gives the columns.</summary>
internal static class MomentTable
{
    public static readonly StoredTable Stored = new("moments");

    private static readonly StoredCurve.Headings Headings = new(
        TextLabels: ["observable"],
        NumberLabels: ["epsilon", "power", "samples"],
        Values: ["mean", "stderr"]);

    public static IEnumerable<Column[]> Batches(Result result) => StoredCurve
        .InBatches(result.Moments, result.Times.Count)
        .Select(moments => Columns(moments, result.Times));

    /// <summary>Empty if the folder has no such table, as after an exact solution.</summary>
    public static Moment[] Read(string folder)
    {
        if (!Stored.IsIn(folder))
        {
            return [];
        }

        using var table = Stored.Open(folder);
        return [.. StoredCurve.ReadAll(table, Headings).Select(ToMoment)];
    }

    private static Column[] Columns(Moment[] moments, IReadOnlyList<double> times)
    {
        Column Label<T>(string name, Func<Moment, T> labelOf) =>
            StoredCurve.LabelColumn(name, moments.Select(labelOf), times.Count);

        return
        [
            Label("observable", moment => moment.Observable),
            Label("epsilon", moment => moment.Epsilon),
            Label("power", moment => moment.Power),
            new Column("t", moments.SelectMany(_ => times).ToArray()),
            new Column("mean", moments.SelectMany(moment => moment.Means).ToArray()),
            Column.Nullable("stderr", moments.SelectMany(moment => moment.StandardErrors)),
            Label("samples", moment => moment.Samples),
        ];
    }

    private static Moment ToMoment(StoredCurve curve) => new(
        curve.Text("observable"),
        curve.Number("epsilon"),
        (int)curve.Number("power"),
        curve.Values("mean"),
        curve.Values("stderr"),
        (long)curve.Number("samples"));
}
