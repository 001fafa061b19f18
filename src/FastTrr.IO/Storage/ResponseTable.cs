using FastTrr.Input;
using FastTrr.IO.Tables;
using FastTrr.Results;

namespace FastTrr.IO.Storage;

/// <summary>A result's responses as a table, and back. docs/formats.md gives the columns.</summary>
internal static class ResponseTable
{
    /// <summary>The first release did not write this column.</summary>
    private const string FewEvents = "few_events";

    public static readonly StoredTable Stored = new("responses");

    private static readonly StoredCurve.Headings Headings = new(
        TextLabels: ["observable", "estimator"],
        NumberLabels: ["order", "epsilon", "samples"],
        Values: ["t", "value", "stderr", "exact", "expected"]);

    public static IEnumerable<Column[]> Batches(Result result) =>
        new CurveColumns<Response>(result.Responses, result.Times.Count)
            .Label("observable", response => response.Observable)
            .Label("estimator", response => Keyword.Of(response.Estimator))
            .Label("order", response => response.Order)
            .Values("t", (_, i) => result.Times[i])
            .Values("value", (response, i) => response.Values[i])
            .Nullable("stderr", response => response.StandardErrors)
            .Nullable("exact", response => response.Exact)
            .Nullable("expected", response => response.Expected)
            .Label("epsilon", response => response.Epsilon)
            .Label("samples", response => response.Samples)
            .Values(FewEvents, (response, i) => response.FewEvents[i] ? 1 : 0)
            .Batches();

    public static (double[] Times, Response[] Responses) Read(ParquetTable table)
    {
        bool hasMarks = table.Columns.Contains(FewEvents);
        var headings = hasMarks ? Headings with { Values = [.. Headings.Values, FewEvents] } : Headings;
        var curves = StoredCurve.ReadAll(table, headings);
        Response[] responses = [.. curves.Select(curve => ToResponse(curve, table.Name))];

        double[]? times = curves.FirstOrDefault()?.Values("t");
        if (times is null || curves.Any(curve => !curve.Values("t").SequenceEqual(times)))
        {
            throw InputException.Because($"{table.Name}: the table is empty, or its curves do not share their times");
        }

        return (times, responses);
    }

    private static Response ToResponse(StoredCurve curve, string file)
    {
        var estimator = Keyword.Parse<Estimator>(curve.Text("estimator"), file);
        int order = (int)curve.Number("order");
        return new Response(curve.Text("observable"), estimator, order, curve.Values("value"), curve.Values("stderr"))
        {
            Epsilon = curve.Number("epsilon"),
            Samples = (long)curve.Number("samples"),
            Exact = curve.ValuesIfAny("exact"),
            Expected = curve.ValuesIfAny("expected"),
            Scarcities = [.. curve.Values(FewEvents).Select(mark => mark == 1 ? Scarcity.NoEvents : Scarcity.None)],
        };
    }
}
