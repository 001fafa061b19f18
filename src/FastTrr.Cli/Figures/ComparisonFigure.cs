using FastTrr.Running;
using OxyPlot;

namespace FastTrr.Cli.Figures;

/// <summary>Several results side by side, with the estimators overlaid as points and an optional inset in each column.</summary>
internal static class ComparisonFigure
{
    public static void Draw(Stream stream, Column[] columns, string observable, int[] orders)
    {
        Panel[] panels = [.. orders.SelectMany(order => columns.Select(column => WithInset(column, observable, order)))];
        var responses = columns.SelectMany(column => column.Result.Responses).Where(response => response.Observable == observable).ToList();
        var keys = responses.Select(response => response.Estimator).Distinct().Where(estimator => estimator != Estimator.Exact)
            .Select(estimator => ResponseFigure.KeyOf(estimator, responses) with { Line = LineStyle.None, Marker = Style.Marker(estimator) });
        Key?[] legend =
        [
            .. keys,
            responses.Any(response => response.Exact is not null) ? new Key("exact", OxyColors.Black) : null,
            columns.Any(column => column.Sweep?.DistinctBy(point => point.Coupling).Count() > 1) ? new Key("in insets: independent setups", OxyColors.DimGray, Marker: MarkerType.Circle, Filled: false) : null,
        ];
        bool hasInsets = panels.Any(panel => panel.Inset is not null);
        Sheet.Write(stream, $"Response of {Sheet.Shortened(observable)}", [.. legend.OfType<Key>()], panels, columns.Length, new OxySize(390, hasInsets ? 310 : 200));
    }

    private static Panel WithInset(Column column, string observable, int order)
    {
        Response[] responses = [.. column.Result.Responses.Where(response => (response.Observable, response.Order) == (observable, order))];
        SweepPoint[] sweep = [.. column.Sweep?.Where(point => (point.Observable, point.Order) == (observable, order) && point.RelativeDeviation > 0) ?? []];
        var panel = Overlay(column.Result.Times, responses, ResponseFigure.Conditions(column.Result, responses));
        panel.Inset = sweep.Length > 0 ? SweepFigure.PanelOf(sweep, SweepFigure.Variables(sweep)[0], deviation: true, "relative deviation")
            : column.Sweep is not null ? throw InputException.Because($"the sweep for an inset has no relative deviations of order {order} for {Input.Spelling.Quote(observable)}")
            : column.ZoomUntil is { } until ? Overlay([.. column.Result.Times.TakeWhile(time => time <= until * (1 + 1e-9))], responses, "")
            : null;
        return panel;
    }

    private static Panel Overlay(IReadOnlyList<double> times, Response[] responses, string title)
    {
        var panel = new Panel("t", Response.Symbol(responses[0].Order), logarithmic: false) { Title = title };
        IEnumerable<DataPoint> Of(Func<int, double> value) => ResponseFigure.Points(times, value);

        // The noisiest goes underneath.
        Response[] estimates = [.. responses.Where(response => response.Estimator != Estimator.Exact).OrderByDescending(response => response.StandardErrors.Sum())];
        foreach (var r in estimates)
        {
            panel.Band(Of(i => r.Values[i] - 2 * r.StandardErrors[i]), Of(i => r.Values[i] + 2 * r.StandardErrors[i]), Style.Colour(r.Estimator));
        }

        Array.ForEach(estimates, r => panel.Markers(Of(i => r.Values[i]), Style.Colour(r.Estimator), Style.Marker(r.Estimator), r.Estimator == Estimator.Conventional ? 1.3 : 1.6));
        panel.Line(Of(i => responses[0].Exact?[i] ?? double.NaN), OxyColors.Black, 1);
        return panel;
    }

    internal sealed record Column(Result Result, IReadOnlyList<SweepPoint>? Sweep = null, double? ZoomUntil = null);
}
