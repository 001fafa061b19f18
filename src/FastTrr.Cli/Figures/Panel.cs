using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Series;

namespace FastTrr.Cli.Figures;

/// <summary>One pair of axes with what is drawn in them. The axes always cover all of it.</summary>
internal sealed class Panel(string xTitle, string yTitle, bool logarithmic)
{
    private readonly List<Func<Func<DataPoint, DataPoint>, Series>> series = [];
    private readonly List<DataPoint> extent = [];

    public string Title { get; init; } = "";

    /// <summary>Drawn small, in the upper right corner, above the data.</summary>
    public Panel? Inset { get; set; }

    /// <summary>A wider range for the vertical axis, to match a neighbour.</summary>
    public (double Low, double High)? SharedRange { get; set; }

    public bool IsEmpty => extent.Count == 0;

    public (double Low, double High) Range => IsEmpty ? (1, 1) : (extent.Min(point => point.Y), extent.Max(point => point.Y));

    public void Line(IEnumerable<DataPoint> points, OxyColor colour, double thickness, LineStyle style = LineStyle.Solid)
    {
        var kept = Keep(points);
        series.Add(scale => new LineSeries { ItemsSource = kept.Select(scale), Color = colour, StrokeThickness = thickness, LineStyle = style, LineJoin = LineJoin.Round });
    }

    public void Markers(IEnumerable<DataPoint> points, OxyColor colour, MarkerType marker, double size, bool filled = true)
    {
        var kept = Keep(points);
        series.Add(scale => new LineSeries
        {
            ItemsSource = kept.Select(scale),
            LineStyle = LineStyle.None,
            MarkerType = marker,
            MarkerSize = size,
            MarkerStroke = colour,
            MarkerFill = filled ? colour : OxyColors.White,
        });
    }

    public void Band(IEnumerable<DataPoint> low, IEnumerable<DataPoint> high, OxyColor colour)
    {
        var (bottom, top) = (Keep(low), Keep(high));
        series.Add(scale =>
        {
            var area = new AreaSeries { Fill = OxyColor.FromAColor(60, colour), Color = OxyColors.Transparent, Color2 = OxyColors.Transparent };
            area.Points.AddRange(bottom.Select(scale));
            area.Points2.AddRange(top.Select(scale));
            return area;
        });
    }

    /// <summary>Draws the axes' box at <paramref name="box"/>, with ticks and titles outside it.</summary>
    public void Draw(IRenderContext context, OxyRect box, double fontSize = Style.FontSize)
    {
        if (IsEmpty)
        {
            Sheet.Text(context, box.Center, $"no {yTitle} to show", fontSize, HorizontalAlignment.Center);
            return;
        }

        var (low, high) = SharedRange ?? Range;
        var (left, right) = (extent.Min(point => point.X), extent.Max(point => point.X));
        if (Inset is not null)
        {
            // Make room, so that the inset and its labels cover no data.
            double below = extent.Where(point => point.X >= left + 0.3 * (right - left)).Max(point => point.Y);
            high = Math.Max(high, low + (below - low) / 0.47);
        }

        if (logarithmic && Math.Floor(Math.Log10(high)) - Math.Ceiling(Math.Log10(low)) < 1)
        {
            // Take in two powers of ten, whose labels are short, and against which a flat line looks flat.
            low = Math.Pow(10, Math.Floor(Math.Log10(low)));
            high = Math.Max(high, 10 * low);
        }

        var (x, xExponent) = logarithmic ? Axes.Logarithmic(left, right, box.Width / fontSize / 3) : Axes.Linear(left, right, 0, box.Width / fontSize / 3.5);
        var (y, yExponent) = logarithmic ? Axes.Logarithmic(low, high, box.Height / fontSize / 1.7) : Axes.Linear(low, high, 0.05, box.Height / fontSize / (box.Height > 200 ? 2.8 : 1.8));
        (x.Position, y.Position) = (AxisPosition.Bottom, AxisPosition.Left);
        const double Margin = 80;
        var model = new PlotModel { PlotMargins = new OxyThickness(Margin), Padding = default, DefaultFont = Style.Font, DefaultFontSize = fontSize, Axes = { x, y } };

        // Edges snapped to pixels vanish when the figure is scaled down.
        model.EdgeRenderingMode = x.EdgeRenderingMode = y.EdgeRenderingMode = EdgeRenderingMode.PreferGeometricAccuracy;
        series.ForEach(create => model.Series.Add(create(point => new DataPoint(point.X / Math.Pow(10, xExponent), point.Y / Math.Pow(10, yExponent)))));
        ((IPlotModel)model).Update(true);
        ((IPlotModel)model).Render(context, box.Inflate(Margin, Margin));

        // The library places titles by font metrics that lack superscripts and the minus sign, so they would touch the labels.
        static string Scaled(string title, int exponent) => exponent == 0 ? title : $"{title} / {Style.PowerOfTen(exponent)}";
        Sheet.Text(context, new ScreenPoint(box.Center.X, box.Bottom + 2.3 * fontSize), Scaled(xTitle, xExponent), fontSize, HorizontalAlignment.Center);
        Sheet.Text(context, new ScreenPoint(box.Left - 3.9 * fontSize, box.Center.Y), Scaled(yTitle, yExponent), fontSize, HorizontalAlignment.Center, rotation: -90);
        Sheet.Text(context, new ScreenPoint(box.Center.X, box.Top - 11), Title, fontSize, HorizontalAlignment.Center);
        Inset?.Draw(context, new OxyRect(box.Left + 0.5 * box.Width, box.Top + 0.04 * box.Height, 0.46 * box.Width, 0.35 * box.Height), 10.5);
    }

    private List<DataPoint> Keep(IEnumerable<DataPoint> points)
    {
        List<DataPoint> kept = [.. points.Where(point => double.IsFinite(point.Y) && (!logarithmic || point.Y > 0))];
        extent.AddRange(kept);
        return kept;
    }
}
