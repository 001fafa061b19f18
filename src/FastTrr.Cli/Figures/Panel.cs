using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Series;

namespace FastTrr.Cli.Figures;

/// <summary>One pair of axes with what is drawn in them, from the bottom layer up. The axes cover all of it.</summary>
internal sealed class Panel(AxisTitle xTitle, AxisTitle yTitle, bool logarithmic)
{
    private const double InsetFontSize = 10.5;

    private readonly List<Layer> layers = [];
    private readonly List<DataPoint> allPoints = [];

    /// <summary>A line, markers or a band. It is built last, since the axes' units depend on all the data.</summary>
    private delegate Series Layer(Func<DataPoint, DataPoint> inAxisUnits);

    public string Title { get; init; } = "";

    /// <summary>For a logarithmic horizontal axis beside a linear vertical one.</summary>
    public bool HasLogarithmicX { get; init; }

    /// <summary>Drawn small, in the upper right corner, above the data.</summary>
    public Panel? Inset { get; set; }

    /// <summary>A wider extent for the vertical axis, to match a neighbour.</summary>
    public Extent? SharedYExtent { get; set; }

    public Extent YExtent => IsEmpty ? new Extent(1, 1) : ExtentOf(point => point.Y);

    private Extent XExtent => ExtentOf(point => point.X);

    private bool IsEmpty => allPoints.Count == 0;

    /// <summary>Gives the panels one vertical scale, except those that would stretch it too far.</summary>
    public static void ShareScale(Panel[] row)
    {
        // A panel that is wider than the narrowest by more than this factor keeps a scale of its own.
        const double MostStretch = 1.5;
        double narrowest = row.Min(panel => panel.YExtent.Width);
        Panel[] alike = [.. row.Where(panel => panel.YExtent.Width <= MostStretch * narrowest)];
        double low = alike.Min(panel => panel.YExtent.Low);
        double high = alike.Max(panel => panel.YExtent.High);
        foreach (Panel panel in alike)
        {
            panel.SharedYExtent = new Extent(low, high);
        }
    }

    public void AddLine(
        IEnumerable<DataPoint> points,
        OxyColor colour,
        double thickness,
        LineStyle style = LineStyle.Solid)
    {
        List<DataPoint> drawable = Include(points);
        layers.Add(inAxisUnits => new LineSeries
        {
            ItemsSource = drawable.Select(inAxisUnits),
            Color = colour,
            StrokeThickness = thickness,
            LineStyle = style,
            LineJoin = LineJoin.Round,
        });
    }

    public void AddMarkers(IEnumerable<DataPoint> points, Estimator estimator, double size, bool filled = true)
    {
        List<DataPoint> drawable = Include(points);
        OxyColor colour = Style.Colour(estimator);
        layers.Add(inAxisUnits => new LineSeries
        {
            ItemsSource = drawable.Select(inAxisUnits),
            LineStyle = LineStyle.None,
            MarkerType = Style.Marker(estimator),
            MarkerSize = size,
            MarkerStroke = colour,
            MarkerFill = filled ? colour : OxyColors.White,
        });
    }

    public void AddCrosses(IEnumerable<DataPoint> points, OxyColor colour, double size)
    {
        List<DataPoint> drawable = Include(points);
        layers.Add(inAxisUnits => new LineSeries
        {
            ItemsSource = drawable.Select(inAxisUnits),
            LineStyle = LineStyle.None,
            MarkerType = MarkerType.Cross,
            MarkerSize = size,
            MarkerStroke = colour,
        });
    }

    public void AddBand(IEnumerable<DataPoint> lowerEdge, IEnumerable<DataPoint> upperEdge, OxyColor colour)
    {
        List<DataPoint> lower = Include(lowerEdge);
        List<DataPoint> upper = Include(upperEdge);
        layers.Add(inAxisUnits =>
        {
            var area = new AreaSeries
            {
                Fill = Style.Translucent(colour),
                Color = OxyColors.Transparent,
                Color2 = OxyColors.Transparent,
            };
            area.Points.AddRange(lower.Select(inAxisUnits));
            area.Points2.AddRange(upper.Select(inAxisUnits));
            return area;
        });
    }

    /// <summary>Draws the data inside <paramref name="frame"/>, and the labels and titles around it.</summary>
    public void Draw(IRenderContext context, OxyRect frame, double fontSize)
    {
        if (IsEmpty)
        {
            context.DrawLabel(frame.Center, $"no {yTitle.Quantity} to show", fontSize);
            return;
        }

        ScaledAxis x = XAxis(frame, fontSize);
        ScaledAxis y = YAxis(frame, fontSize);
        DrawData(context, frame, fontSize, x, y);
        DrawTitles(context, frame, fontSize, x, y);
        Inset?.Draw(context, InsetFrame(frame), InsetFontSize);
    }

    private static OxyRect InsetFrame(OxyRect frame) => new(
        left: frame.Left + 0.5 * frame.Width,
        top: frame.Top + 0.04 * frame.Height,
        width: 0.46 * frame.Width,
        height: 0.35 * frame.Height);

    /// <summary>Powers of ten have short labels, and between two of them a flat line looks flat.</summary>
    private static Extent WithTwoPowersOfTen(Extent extent)
    {
        double lowestExponent = Math.Ceiling(Math.Log10(extent.Low));
        double highestExponent = Math.Floor(Math.Log10(extent.High));
        if (highestExponent > lowestExponent)
        {
            return extent;
        }

        double low = Math.Pow(10, Math.Floor(Math.Log10(extent.Low)));
        return new Extent(low, Math.Max(extent.High, 10 * low));
    }

    /// <summary>Returns the points that these axes can show, and makes the axes cover them.</summary>
    private List<DataPoint> Include(IEnumerable<DataPoint> points)
    {
        List<DataPoint> drawable = [.. points.Where(IsDrawable)];
        allPoints.AddRange(drawable);
        return drawable;
    }

    private bool IsDrawable(DataPoint point) => double.IsFinite(point.Y) && (point.Y > 0 || !logarithmic);

    private Extent ExtentOf(Func<DataPoint, double> coordinate) =>
        new(allPoints.Min(coordinate), allPoints.Max(coordinate));

    private ScaledAxis XAxis(OxyRect frame, double fontSize)
    {
        bool isLogarithmic = logarithmic || HasLogarithmicX;
        double emsPerLabel = isLogarithmic ? 3 : 3.5;
        double mostTicks = frame.Width / fontSize / emsPerLabel;
        return isLogarithmic
            ? ScaledAxis.Logarithmic(AxisPosition.Bottom, XExtent, mostTicks)
            : ScaledAxis.Linear(AxisPosition.Bottom, XExtent, padding: 0, mostTicks);
    }

    private ScaledAxis YAxis(OxyRect frame, double fontSize)
    {
        Extent extent = SharedYExtent ?? YExtent;
        if (Inset is not null)
        {
            extent = WithRoomForInset(extent);
        }

        double linesOfText = frame.Height / fontSize;
        if (logarithmic)
        {
            const double LinesPerPower = 1.7;
            return ScaledAxis.Logarithmic(AxisPosition.Left, WithTwoPowersOfTen(extent), linesOfText / LinesPerPower);
        }

        // A tall panel would look crowded with its labels as close as a short one needs them.
        bool isTall = frame.Height > 200;
        double linesPerLabel = isTall ? 2.8 : 1.8;
        return ScaledAxis.Linear(AxisPosition.Left, extent, padding: 0.05, linesOfText / linesPerLabel);
    }

    /// <summary>Raises the top of the axis until the inset and its labels cover no data.</summary>
    private Extent WithRoomForInset(Extent extent)
    {
        const double ShareLeftOfInset = 0.3;
        const double ShareBelowInset = 0.47;

        double insetStart = XExtent.Low + ShareLeftOfInset * XExtent.Width;
        double highestBelowInset = allPoints.Where(point => point.X >= insetStart).Max(point => point.Y);
        double top = extent.Low + (highestBelowInset - extent.Low) / ShareBelowInset;
        return extent with { High = Math.Max(extent.High, top) };
    }

    private void DrawData(IRenderContext context, OxyRect frame, double fontSize, ScaledAxis x, ScaledAxis y)
    {
        // OxyPlot is told the outer rectangle, so only a fixed margin puts the frame exactly where it belongs.
        const double Margin = 80;
        var model = new PlotModel
        {
            PlotMargins = new OxyThickness(Margin),
            Padding = new OxyThickness(0),
            DefaultFont = Style.Font,
            DefaultFontSize = fontSize,
            EdgeRenderingMode = Style.Edges,
            Axes = { x.Axis, y.Axis },
        };
        foreach (Layer layer in layers)
        {
            model.Series.Add(layer(point => new DataPoint(x.InUnits(point.X), y.InUnits(point.Y))));
        }

        IPlotModel plot = model;
        plot.Update(updateData: true);
        plot.Render(context, frame.Inflate(Margin, Margin));
    }

    /// <summary>OxyPlot mismeasures superscripts and minus signs, so its own titles would touch the labels.</summary>
    private void DrawTitles(IRenderContext context, OxyRect frame, double fontSize, ScaledAxis x, ScaledAxis y)
    {
        var below = new ScreenPoint(frame.Center.X, frame.Bottom + 2.3 * fontSize);

        // With a unit the title is as long as the axis, and must clear the widest tick label.
        double emsBeside = yTitle.Unit == "" ? 4.2 : 4.6;
        var beside = new ScreenPoint(frame.Left - emsBeside * fontSize, frame.Center.Y);
        var above = new ScreenPoint(frame.Center.X, frame.Top - 11);
        context.DrawLabel(below, xTitle.Scaled(x.Exponent), fontSize);
        context.DrawLabel(beside, yTitle.Scaled(y.Exponent), fontSize, rotation: -90);
        context.DrawLabel(above, Title, fontSize);
    }
}
