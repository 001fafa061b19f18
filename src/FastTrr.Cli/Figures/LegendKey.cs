using OxyPlot;

namespace FastTrr.Cli.Figures;

/// <summary>An entry of the legend: a short piece of a curve, and its label. Lengths are in pixels.</summary>
internal sealed record LegendKey(string Label, OxyColor Colour)
{
    private const double SymbolWidth = 26;
    private const double LabelIndent = SymbolWidth + 6;
    private const double GapAfterLabel = 12;
    private const double BandHeight = 10;
    private const double LineThickness = 1.5;
    private const double MarkerSize = 3.2;
    private const double MarkerOutline = 1;

    public LineStyle Line { get; init; } = LineStyle.Solid;

    public MarkerType Marker { get; init; } = MarkerType.None;

    public bool IsFilled { get; init; } = true;

    public bool HasBand { get; init; }

    public double Width => LabelIndent + GapAfterLabel + Lettering.WidthOf(Label);

    /// <summary>Draws the key with the middle of its left edge at <paramref name="start"/>.</summary>
    public void Draw(IRenderContext context, ScreenPoint start)
    {
        if (HasBand)
        {
            var band = new OxyRect(start.X, start.Y - BandHeight / 2, SymbolWidth, BandHeight);
            context.DrawRectangle(band, Style.Translucent(Colour), OxyColors.Undefined, thickness: 0, Style.Edges);
        }

        if (Line != LineStyle.None)
        {
            ScreenPoint end = start + new ScreenVector(SymbolWidth, 0);
            context.DrawLine([start, end], Colour, LineThickness, Style.Edges, Line.GetDashArray(), LineJoin.Round);
        }

        ScreenPoint middle = start + new ScreenVector(SymbolWidth / 2, 0);
        OxyColor fill = IsFilled ? Colour : OxyColors.White;
        context.DrawMarker(middle, Marker, outline: null, MarkerSize, fill, Colour, MarkerOutline, Style.Edges);
        context.DrawLabel(start + new ScreenVector(LabelIndent, 0), Label, Style.FontSize, HorizontalAlignment.Left);
    }
}
