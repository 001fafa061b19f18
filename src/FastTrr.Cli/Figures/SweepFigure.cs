using FastTrr.Input;
using FastTrr.IO.Storage;
using FastTrr.Running;
using OxyPlot;

namespace FastTrr.Cli.Figures;

/// <summary>A sweep's errors on log-log axes: a row for each order, against N and against ε.</summary>
internal static class SweepFigure
{
    private const double LineThickness = 1.2;
    private const double MarkerSize = 3;

    private static readonly ErrorMeasure RelativeDeviation =
        new("relative deviation", Solid: point => point.RelativeDeviation, Dashed: _ => double.NaN);

    private static readonly ErrorMeasure RmsError =
        new("rms error", Solid: point => point.StandardError, Dashed: point => point.Bias);

    /// <summary>What goes along the horizontal axis.</summary>
    private enum Variable
    {
        Samples,
        Epsilon,
    }

    public static IEnumerable<OutputFile> Files(IReadOnlyList<SweepPoint> points) =>
        FigureFiles.For(
            points.Select(point => point.Observable),
            prefix: "sweep",
            (stream, observable) => SheetOf(points, observable).WriteSvg(stream));

    /// <summary>The relative deviation of one observable and order, against N unless only ε varies.</summary>
    public static Panel Inset(SweepPoint[] points) =>
        PanelOf(points, VariablesOf(points)[0], RelativeDeviation, yTitle: RelativeDeviation.Name);

    private static Sheet SheetOf(IReadOnlyList<SweepPoint> sweep, string observable)
    {
        SweepPoint[] points = [.. sweep.Where(point => point.Observable == observable)];
        Variable[] variables = VariablesOf(points);
        bool hasDeviations = points.Any(point => !double.IsNaN(point.RelativeDeviation));
        ErrorMeasure[] measures = hasDeviations ? [RelativeDeviation, RmsError] : [RmsError];
        var panels =
            from ofOneOrder in points.GroupBy(point => point.Order)
            from variable in variables
            from measure in measures
            let yTitle = $"{measure.Name} of {Response.Symbol(ofOneOrder.Key)}"
            select PanelOf([.. ofOneOrder], variable, measure, yTitle);

        return new Sheet
        {
            Title = $"Convergence of the responses of {Lettering.Shortened(observable)}",
            Legend = Legend(points),
            Panels = [.. panels],
            Columns = variables.Length * measures.Length,
            PanelSize = new OxySize(width: 230, height: 170),
        };
    }

    /// <summary>What the sweep varies, or N if it varies nothing.</summary>
    private static Variable[] VariablesOf(SweepPoint[] points)
    {
        bool variesSamples = points.Any(point => point.Samples != points[0].Samples);
        bool variesEpsilon = points.Any(point => point.Epsilon != points[0].Epsilon);
        if (!variesEpsilon)
        {
            return [Variable.Samples];
        }

        return variesSamples ? [Variable.Samples, Variable.Epsilon] : [Variable.Epsilon];
    }

    private static List<LegendKey> Legend(SweepPoint[] points)
    {
        List<LegendKey> legend = [];
        foreach (var (estimator, coupling) in points.Select(point => (point.Estimator, point.Coupling)).Distinct())
        {
            legend.Add(new LegendKey($"{Style.Name(estimator)}, {Keyword.Of(coupling)}", Style.Colour(estimator))
            {
                Marker = Style.Marker(estimator),
                IsFilled = HasFilledMarkers(coupling, points),
            });
        }

        legend.Add(new LegendKey("standard error", OxyColors.DimGray));
        legend.Add(new LegendKey("bias", OxyColors.DimGray) { Line = LineStyle.Dash });
        return legend;
    }

    /// <summary>Where a sweep has both couplings, independent setups have open markers.</summary>
    private static bool HasFilledMarkers(Coupling coupling, SweepPoint[] points) =>
        coupling == Coupling.Common || points.All(point => point.Coupling == coupling);

    private static Panel PanelOf(SweepPoint[] points, Variable variable, ErrorMeasure measure, string yTitle)
    {
        Cut cut = variable == Variable.Epsilon ? AtMostSamples(points) : AtMiddleEpsilon(points);
        var panel = new Panel(new AxisTitle(cut.Title), new AxisTitle(yTitle), logarithmic: true);
        foreach (var line in cut.Points.GroupBy(point => (point.Estimator, point.Coupling)))
        {
            var (estimator, coupling) = line.Key;
            SweepPoint[] leftToRight = [.. line.OrderBy(cut.X)];
            DataPoint[] solid = [.. leftToRight.Select(point => new DataPoint(cut.X(point), measure.Solid(point)))];
            DataPoint[] dashed = [.. leftToRight.Select(point => new DataPoint(cut.X(point), measure.Dashed(point)))];

            panel.AddLine(dashed, Style.Colour(estimator), LineThickness, LineStyle.Dash);
            panel.AddLine(solid, Style.Colour(estimator), LineThickness);
            panel.AddMarkers(solid, estimator, MarkerSize, HasFilledMarkers(coupling, points));
        }

        return panel;
    }

    private static Cut AtMostSamples(SweepPoint[] points)
    {
        long most = points.Max(point => point.Samples);
        return new Cut(
            Title: $"ε, at N = {Numerals.Compact(most)}",
            Points: points.Where(point => point.Samples == most),
            X: point => point.Epsilon);
    }

    private static Cut AtMiddleEpsilon(SweepPoint[] points)
    {
        double[] epsilons = [.. points.Select(point => point.Epsilon).Distinct().Order()];
        double middle = epsilons[(epsilons.Length - 1) / 2];
        return new Cut(
            Title: $"N, at ε = {Numerals.Compact(middle)}",
            Points: points.Where(point => point.Epsilon == middle),
            X: point => point.Samples);
    }

    /// <summary>What goes up the vertical axis, as a solid and a dashed line. NaN is not drawn.</summary>
    private sealed record ErrorMeasure(string Name, Func<SweepPoint, double> Solid, Func<SweepPoint, double> Dashed);

    /// <summary>A cut through the grid of N and ε, along one of them with the other held fixed.</summary>
    private sealed record Cut(string Title, IEnumerable<SweepPoint> Points, Func<SweepPoint, double> X);
}
