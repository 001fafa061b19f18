using OxyPlot;

namespace FastTrr.Cli.Figures;

/// <summary>χₙ(t) with error bands over the exact curve. Every estimator has its own panel, so a noisy one flattens no other.</summary>
internal static class ResponseFigure
{
    private const int MostPoints = 2000;

    public static IEnumerable<(string Name, Action<Stream> Write)> Files(Result result) =>
        Style.FileNames("responses", result.Responses.Select(response => response.Observable))
            .Select(figure => (figure.File, (Action<Stream>)(stream => Draw(stream, result, figure.Observable))));

    /// <summary>A curve's points, thinned to what a page can show.</summary>
    public static IEnumerable<DataPoint> Points(IReadOnlyList<double> times, Func<int, double> value) =>
        Enumerable.Range(0, times.Count).Where(i => i % (1 + times.Count / MostPoints) == 0 || i == times.Count - 1).Select(i => new DataPoint(times[i], value(i)));

    public static string Conditions(Result result, IEnumerable<Response> responses)
    {
        double[] epsilons = [.. responses.Where(response => response.Estimator is Estimator.Trr or Estimator.Conventional).Select(response => response.Epsilon).Where(size => size > 0).Distinct()];
        long[] samples = [.. responses.Select(response => response.Samples).Distinct()];
        string?[] parts =
        [
            samples is [0] ? null : $"N {(samples.Length == 1 ? "=" : "≥")} {Style.Number(samples.Min())}",
            epsilons is [var epsilon] ? $"ε = {Style.Number(epsilon)}" : null,
            result.IsPartial ? "partial" : null,
        ];
        return string.Join(", ", parts.OfType<string>());
    }

    public static Key KeyOf(Estimator estimator, IEnumerable<Response> responses) =>
        responses.Any(response => response.Estimator == estimator && !double.IsNaN(response.StandardErrors[^1]))
            ? new Key($"{Style.Name(estimator)} ± 2 s.e.", Style.Colour(estimator), Band: true)
            : new Key(Style.Name(estimator), Style.Colour(estimator));

    private static void Draw(Stream stream, Result result, string observable)
    {
        Response[] responses = [.. result.Responses.Where(response => response.Observable == observable)];
        Estimator[] estimators = [.. responses.Select(response => response.Estimator).Distinct()];
        List<Panel?> panels = [];
        foreach (var order in responses.GroupBy(response => response.Order).OrderBy(group => group.Key))
        {
            Panel?[] row = [.. estimators.Select(estimator => order.FirstOrDefault(response => response.Estimator == estimator) is { } response ? PanelOf(result.Times, response) : null)];
            ShareRanges([.. row.OfType<Panel>()]);
            panels.AddRange(row);
        }

        Key?[] legend =
        [
            .. estimators.Where(estimator => estimator != Estimator.Exact).Select(estimator => KeyOf(estimator, responses)),
            responses.Any(response => response.Exact is not null) ? new Key("exact", OxyColors.Black) : null,
            responses.Any(IsVisiblyBiased) ? new Key("estimator's limit as N → ∞", OxyColors.DimGray, LineStyle.Dash) : null,
        ];
        string title = $"Response of {Sheet.Shortened(observable)}{(Conditions(result, responses) is { Length: > 0 } conditions ? $" ({conditions})" : "")}";
        int columns = estimators.Length > 1 ? estimators.Length : panels.Count == 4 ? 2 : Math.Min(3, panels.Count);
        Sheet.Write(stream, title, [.. legend.OfType<Key>()], panels, columns, new OxySize(columns > 2 ? 250 : 320, 160));
    }

    private static bool IsVisiblyBiased(Response response) =>
        response is { Exact: { } exact, Expected: { } expected } && exact.Zip(expected, (a, b) => Math.Abs(a - b)).Max() > 0.02 * exact.Max(Math.Abs) + 1e-9 * response.Values.Max(Math.Abs);

    private static Panel PanelOf(IReadOnlyList<double> times, Response response)
    {
        var (panel, colour) = (new Panel("t", Response.Symbol(response.Order), logarithmic: false), Style.Colour(response.Estimator));
        panel.Band(Points(times, i => response.Values[i] - 2 * response.StandardErrors[i]), Points(times, i => response.Values[i] + 2 * response.StandardErrors[i]), colour);
        panel.Line(Points(times, i => response.Values[i]), colour, response.Estimator == Estimator.Exact ? 1.5 : 2.6);
        if (IsVisiblyBiased(response))
        {
            panel.Line(Points(times, i => response.Expected![i]), OxyColors.DimGray, 1, LineStyle.Dash);
        }

        panel.Line(Points(times, i => response.Exact?[i] ?? double.NaN), OxyColors.Black, 0.8);
        return panel;
    }

    /// <summary>Panels of one order get one scale, except those that would stretch it by more than half.</summary>
    private static void ShareRanges(Panel[] row)
    {
        double narrowest = row.Min(panel => panel.Range.High - panel.Range.Low);
        Panel[] alike = [.. row.Where(panel => panel.Range.High - panel.Range.Low <= 1.5 * narrowest)];
        Array.ForEach(alike, panel => panel.SharedRange = (alike.Min(other => other.Range.Low), alike.Max(other => other.Range.High)));
    }
}
