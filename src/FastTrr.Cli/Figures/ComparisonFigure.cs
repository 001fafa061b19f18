using FastTrr.Input;
using FastTrr.Running;
using OxyPlot;

namespace FastTrr.Cli.Figures;

/// <summary>Several results side by side, in a row for each order, with the estimators overlaid as points.</summary>
internal static class ComparisonFigure
{
    /// <summary>Keeps the time that ends a zoom in it, although it was computed with rounding.</summary>
    private const double Rounding = 1e-9;

    public static void Draw(Stream stream, Column[] columns, string observable, int[] orders)
    {
        List<Panel> panels = [];
        foreach (int order in orders)
        {
            panels.AddRange(columns.Select(column => PanelOf(column, observable, order)));
        }

        bool hasInsets = panels.Any(panel => panel.Inset is not null);
        var sheet = new Sheet
        {
            Title = $"Response of {Lettering.Shortened(observable)}",
            Legend = Legend(columns, observable, orders),
            Panels = panels,
            Columns = columns.Length,
            PanelSize = new OxySize(width: 390, height: hasInsets ? 310 : 200),
        };
        sheet.WriteSvg(stream);
    }

    private static List<LegendKey> Legend(Column[] columns, string observable, int[] orders)
    {
        List<Response> responses = columns
            .SelectMany(column => column.Result.Responses)
            .Where(response => response.Observable == observable && orders.Contains(response.Order))
            .ToList();

        List<LegendKey> legend = [.. Curves.EstimatorKeys(responses, asMarkers: true)];
        if (responses.Any(response => response.Exact is not null))
        {
            legend.Add(Curves.ExactKey);
        }

        if (responses.Any(response => response.FewEvents.Contains(true)))
        {
            legend.Add(Curves.FewEventsKey);
        }

        if (columns.Any(SweepsBothCouplings))
        {
            legend.Add(new LegendKey("in insets: independent setups", OxyColors.DimGray)
            {
                Marker = MarkerType.Circle,
                IsFilled = false,
            });
        }

        return legend;
    }

    private static bool SweepsBothCouplings(Column column) =>
        column.Sweep is not null && column.Sweep.DistinctBy(point => point.Coupling).Count() > 1;

    private static Panel PanelOf(Column column, string observable, int order)
    {
        Result result = column.Result;
        Response[] responses = result.Responses
            .Where(response => response.Observable == observable && response.Order == order)
            .ToArray();

        string conditions = Curves.Conditions(result, responses);
        string title = column.Name is null ? conditions : $"{column.Name}: {conditions}".TrimEnd(':', ' ');
        Panel panel = Overlay(result, result.Times, responses, title);
        if (column.Sweep is not null)
        {
            panel.Inset = SweepInset(column.Sweep, observable, order);
        }
        else if (column.ZoomUntil is double until)
        {
            double[] earlyTimes = [.. result.Times.TakeWhile(time => time <= until * (1 + Rounding))];
            panel.Inset = Overlay(result, earlyTimes, responses, title: "");
        }

        return panel;
    }

    private static Panel SweepInset(IReadOnlyList<SweepPoint> sweep, string observable, int order)
    {
        SweepPoint[] points = sweep
            .Where(point => point.Observable == observable && point.Order == order)
            .Where(point => point.RelativeDeviation > 0)
            .ToArray();
        if (points.Length == 0)
        {
            string name = Spelling.Quote(observable);
            throw InputException.Because(
                $"the sweep for an inset has no relative deviations of order {order} for {name}");
        }

        return SweepFigure.Inset(points);
    }

    private static Panel Overlay(Result result, IReadOnlyList<double> times, Response[] responses, string title)
    {
        var panel = new Panel(AxisTitle.OfTime(result), AxisTitle.Of(responses[0], result), logarithmic: false)
        {
            Title = title,
        };

        // What is drawn first lies underneath, where it hides nothing.
        Response[] noisiestFirst = responses
            .Where(response => response.Estimator != Estimator.Exact)
            .OrderByDescending(response => response.StandardErrors.Sum())
            .ToArray();
        foreach (Response response in noisiestFirst)
        {
            panel.AddErrorBand(times, response);
        }

        foreach (Response response in noisiestFirst)
        {
            // A square looks larger than a circle of the same size.
            double size = Style.Marker(response.Estimator) == MarkerType.Square ? 1.3 : 1.6;
            panel.AddMarkers(Curves.Points(times, response.Values), response.Estimator, size);
            panel.AddFewEvents(times, response);
        }

        panel.AddExactLine(times, responses[0], thickness: 1);
        return panel;
    }

    /// <summary>One result, and what its insets show, if any: a sweep's convergence or the early times.</summary>
    internal sealed record Column(Result Result, IReadOnlyList<SweepPoint>? Sweep = null, double? ZoomUntil = null)
    {
        /// <summary>Heads the column, if its conditions do not tell it from the others.</summary>
        public string? Name { get; init; }
    }
}
