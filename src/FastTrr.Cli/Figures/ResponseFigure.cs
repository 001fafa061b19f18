using FastTrr.IO.Storage;
using OxyPlot;

namespace FastTrr.Cli.Figures;

/// <summary>
/// χₙ(t) with error bands over the exact curve, in a row for each order.
/// Every estimator has its own panel, so a noisy one flattens no other.
/// </summary>
internal static class ResponseFigure
{
    /// <summary>A bias below this share of the curve's peak hides behind the line.</summary>
    private const double VisibleBias = 0.02;

    /// <summary>Where the exact curve is zero, a bias below this share of the estimate is only rounding.</summary>
    private const double Rounding = 1e-9;

    public static IEnumerable<OutputFile> Files(Result result) => FigureFiles.For(
        result.Responses.Select(response => response.Observable),
        prefix: "responses",
        (stream, observable) => SheetOf(result, observable).WriteSvg(stream));

    private static Sheet SheetOf(Result result, string observable)
    {
        Response[] responses = [.. result.Responses.Where(response => response.Observable == observable)];
        Estimator[] estimators = [.. responses.Select(response => response.Estimator).Distinct()];
        List<Panel?> panels = [];
        foreach (var ofOneOrder in responses.GroupBy(response => response.Order).OrderBy(group => group.Key))
        {
            panels.AddRange(Row(result, [.. ofOneOrder], estimators));
        }

        string title = $"Response of {Lettering.Shortened(observable)}";
        string conditions = Curves.Conditions(result, responses);
        int columns = estimators.Length > 1 ? estimators.Length : ColumnsForOneEstimator(panels.Count);
        return new Sheet
        {
            Title = conditions.Length > 0 ? $"{title} ({conditions})" : title,
            Legend = Legend(responses),
            Panels = panels,
            Columns = columns,
            PanelSize = new OxySize(width: columns > 2 ? 250 : 320, height: 160),
        };
    }

    /// <summary>A lone estimator's orders go side by side, in threes. Four look better as a square.</summary>
    private static int ColumnsForOneEstimator(int orders) => orders == 4 ? 2 : Math.Min(3, orders);

    private static List<LegendKey> Legend(Response[] responses)
    {
        List<LegendKey> legend = [.. Curves.EstimatorKeys(responses, asMarkers: false)];
        if (responses.Any(response => response.Exact is not null))
        {
            legend.Add(Curves.ExactKey);
        }

        if (responses.Any(response => response.FewEvents.Contains(true)))
        {
            legend.Add(Curves.FewEventsKey);
        }

        if (responses.Any(IsVisiblyBiased))
        {
            legend.Add(new LegendKey("estimator's limit as N → ∞", OxyColors.DimGray) { Line = LineStyle.Dash });
        }

        return legend;
    }

    /// <summary>The panels of one order, with a gap for an estimator that does not reach it.</summary>
    private static List<Panel?> Row(Result result, Response[] responses, Estimator[] estimators)
    {
        List<Panel?> row = [];
        foreach (Estimator estimator in estimators)
        {
            Response? response = responses.FirstOrDefault(candidate => candidate.Estimator == estimator);
            row.Add(response is null ? null : PanelOf(result, response));
        }

        Panel.ShareScale([.. row.OfType<Panel>()]);
        return row;
    }

    private static Panel PanelOf(Result result, Response response)
    {
        IReadOnlyList<double> times = result.Times;
        var panel = new Panel(AxisTitle.OfTime(result), AxisTitle.Of(response, result), logarithmic: false);
        panel.AddErrorBand(times, response);

        // An estimate is drawn thick, so that it shows on both sides of the exact line.
        double thickness = response.Estimator == Estimator.Exact ? 1.5 : 2.6;
        panel.AddLine(Curves.Points(times, response.Values), Style.Colour(response.Estimator), thickness);
        if (IsVisiblyBiased(response))
        {
            panel.AddLine(Curves.Points(times, response.Expected!), OxyColors.DimGray, thickness: 1, LineStyle.Dash);
        }

        panel.AddExactLine(times, response, thickness: 0.8);
        panel.AddFewEvents(times, response);
        return panel;
    }

    private static bool IsVisiblyBiased(Response response)
    {
        if (response.Exact is null || response.Expected is null)
        {
            return false;
        }

        double largestBias = response.Exact.Zip(response.Expected, (exact, limit) => Math.Abs(exact - limit)).Max();
        return largestBias > VisibleBias * response.Exact.Max(Math.Abs) + Rounding * response.Values.Max(Math.Abs);
    }
}
