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

    public static IEnumerable<Column[]> Batches(Result result) =>
        new CurveColumns<Moment>(result.Moments, result.Times.Count)
            .Label("observable", moment => moment.Observable)
            .Label("epsilon", moment => moment.Epsilon)
            .Label("power", moment => moment.Power)
            .Values("t", (_, i) => result.Times[i])
            .Values("mean", (moment, i) => moment.Means[i])
            .Nullable("stderr", moment => moment.StandardErrors)
            .Label("samples", moment => moment.Samples)
            .Batches();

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

    private static Moment ToMoment(StoredCurve curve) => new(
        curve.Text("observable"),
        curve.Number("epsilon"),
        (int)curve.Number("power"),
        curve.Values("mean"),
        curve.Values("stderr"),
        (long)curve.Number("samples"));
}
