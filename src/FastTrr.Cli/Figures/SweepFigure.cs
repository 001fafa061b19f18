using FastTrr.Input;
using FastTrr.Running;
using OxyPlot;

namespace FastTrr.Cli.Figures;

/// <summary>A sweep's errors on log-log axes: a row for each order, against N and against ε.</summary>
internal static class SweepFigure
{
    public static IEnumerable<(string Name, Action<Stream> Write)> Files(IReadOnlyList<SweepPoint> points) =>
        Style.FileNames("sweep", points.Select(point => point.Observable))
            .Select(figure => (figure.File, (Action<Stream>)(stream => Draw(stream, [.. points.Where(point => point.Observable == figure.Observable)]))));

    /// <summary>Whether to plot against ε, for each variable that the sweep varies.</summary>
    public static bool[] Variables(IReadOnlyList<SweepPoint> points)
    {
        bool samples = points.Any(point => point.Samples != points[0].Samples), epsilons = points.Any(point => point.Epsilon != points[0].Epsilon);
        return samples && epsilons ? [false, true] : [epsilons];
    }

    /// <summary>The relative deviation, or else the standard error and the bias. Against ε at the largest N, or against N at the middle ε.</summary>
    public static Panel PanelOf(IReadOnlyList<SweepPoint> points, bool againstEpsilon, bool deviation, string yTitle)
    {
        double[] epsilons = [.. points.Select(point => point.Epsilon).Distinct().Order()];
        var (most, middle) = (points.Max(point => point.Samples), epsilons[(epsilons.Length - 1) / 2]);
        string held = againstEpsilon ? $"N = {Style.Number(most)}" : $"ε = {Style.Number(middle)}";
        var panel = new Panel($"{(againstEpsilon ? "ε" : "N")}, at {held}", yTitle, logarithmic: true);
        foreach (var line in points.Where(point => againstEpsilon ? point.Samples == most : point.Epsilon == middle).GroupBy(point => (point.Estimator, point.Coupling)))
        {
            IEnumerable<DataPoint> Of(Func<SweepPoint, double> y) => line.Select(point => new DataPoint(againstEpsilon ? point.Epsilon : point.Samples, y(point))).OrderBy(point => point.X);
            var (errors, colour) = (Of(point => deviation ? point.RelativeDeviation : point.StandardError), Style.Colour(line.Key.Estimator));
            panel.Line(Of(point => deviation ? double.NaN : point.Bias), colour, 1.2, LineStyle.Dash);
            panel.Line(errors, colour, 1.2);
            panel.Markers(errors, colour, Style.Marker(line.Key.Estimator), 3, line.Key.Coupling == points[0].Coupling);
        }

        return panel;
    }

    private static void Draw(Stream stream, SweepPoint[] points)
    {
        bool[] measures = points.Any(point => !double.IsNaN(point.RelativeDeviation)) ? [true, false] : [false];
        Panel[] panels =
        [..
            from order in points.GroupBy(point => point.Order)
            from againstEpsilon in Variables(points)
            from deviation in measures
            select PanelOf([.. order], againstEpsilon, deviation, $"{(deviation ? "relative deviation" : "rms error")} of {Response.Symbol(order.Key)}")
        ];
        var lines = points.Select(point => (point.Estimator, point.Coupling)).Distinct().Select(line => new Key(
            $"{Style.Name(line.Estimator)}, {Keyword.Of(line.Coupling)}", Style.Colour(line.Estimator), Marker: Style.Marker(line.Estimator), Filled: line.Coupling == points[0].Coupling));
        Key[] legend = [.. lines, new("standard error", OxyColors.DimGray), new("bias", OxyColors.DimGray, LineStyle.Dash)];
        Sheet.Write(stream, $"Convergence of the responses of {Sheet.Shortened(points[0].Observable)}", legend, panels, Variables(points).Length * measures.Length, new OxySize(230, 170));
    }
}
