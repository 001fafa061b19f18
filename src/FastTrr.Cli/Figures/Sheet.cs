using System.Text;
using System.Xml;
using FastTrr.IO.Storage;
using OxyPlot;

namespace FastTrr.Cli.Figures;

/// <summary>An entry of the legend.</summary>
internal sealed record Key(string Label, OxyColor Colour, LineStyle Line = LineStyle.Solid, MarkerType Marker = MarkerType.None, bool Filled = true, bool Band = false);

/// <summary>Lays panels out in a grid, under a title and one legend, and writes them as SVG.</summary>
internal static class Sheet
{
    private const double Left = 70, Right = 18, Top = 24, Bottom = 42, RowOfKeys = 20;

    public static void Write(Stream stream, string title, IReadOnlyList<Key> legend, IReadOnlyList<Panel?> panels, int columns, OxySize box)
    {
        var cell = new OxySize(Left + box.Width + Right, Top + box.Height + Bottom);
        double width = Math.Max(columns * cell.Width, Left + Right + Math.Max(WidthOf(title), legend.Select(WidthOf).DefaultIfEmpty().Max()));
        var places = Arrange(legend, width);
        double header = places.Select(place => place.Y).DefaultIfEmpty(16).Max() + 14, height = header + Math.Ceiling((double)panels.Count / columns) * cell.Height;
        var body = new MemoryStream();
        using (var context = new SvgRenderContext(body, width, height, isDocument: false, new PdfRenderContext(width, height, OxyColors.White), OxyColors.White, useVerticalTextAlignmentWorkaround: true))
        {
            Text(context, new ScreenPoint(Left, 16), title, Style.FontSize + 1, HorizontalAlignment.Left);
            legend.Zip(places).ToList().ForEach(entry => Draw(context, entry.First, entry.Second));
            foreach (var (i, panel) in panels.Index())
            {
                panel?.Draw(context, new OxyRect(new ScreenPoint(i % columns * cell.Width + Left, header + i / columns * cell.Height + Top), box));
            }

            context.Complete();
        }

        // The view box lets a page scale the figure.
        string svg = Encoding.UTF8.GetString(body.ToArray());
        svg = FormattableString.Invariant($"<svg viewBox=\"0 0 {width} {height}\"") + svg[(svg.IndexOf("<svg", StringComparison.Ordinal) + 4)..];
        stream.Write(Encoding.UTF8.GetBytes($"<?xml version=\"1.0\" encoding=\"utf-8\"?>\n{OutputFolder.FigureMark}\n{svg}\n"));
    }

    /// <summary>Draws text as it is. The library's own titles would read ^ and _ in a user's names as mathematics.</summary>
    public static void Text(IRenderContext context, ScreenPoint at, string text, double size, HorizontalAlignment alignment, double rotation = 0) =>
        context.DrawText(at, string.Concat(text.Select(c => XmlConvert.IsXmlChar(c) && !char.IsControl(c) ? c : '\uFFFD')), OxyColors.Black, Style.Font, size, FontWeights.Normal, rotation, alignment, VerticalAlignment.Middle);

    public static string Shortened(string name) => name.Length > 40 ? name[..39] + "…" : name;

    /// <summary>A generous guess, since the reader's fonts are not known.</summary>
    private static double WidthOf(string text) => text.Sum(c => c > '\u2E80' ? 15 : char.IsUpper(c) ? 10 : 6.8);

    private static double WidthOf(Key key) => 44 + WidthOf(key.Label);

    private static List<ScreenPoint> Arrange(IReadOnlyList<Key> legend, double width)
    {
        List<ScreenPoint> places = [];
        var next = new ScreenPoint(Left, 18 + RowOfKeys);
        foreach (var key in legend)
        {
            places.Add(next.X + WidthOf(key) > width ? new ScreenPoint(Left, next.Y + RowOfKeys) : next);
            next = places[^1] + new ScreenVector(WidthOf(key), 0);
        }

        return places;
    }

    private static void Draw(SvgRenderContext context, Key key, ScreenPoint at)
    {
        const EdgeRenderingMode Smooth = EdgeRenderingMode.PreferGeometricAccuracy;
        if (key.Band)
        {
            context.DrawRectangle(new OxyRect(at.X, at.Y - 5, 26, 10), OxyColor.FromAColor(60, key.Colour), OxyColors.Undefined, 0, Smooth);
        }

        if (key.Line != LineStyle.None)
        {
            context.DrawLine([at, at + new ScreenVector(26, 0)], key.Colour, 1.5, Smooth, key.Line.GetDashArray(), LineJoin.Round);
        }

        context.DrawMarker(at + new ScreenVector(13, 0), key.Marker, null, 3.2, key.Filled ? key.Colour : OxyColors.White, key.Colour, 1, Smooth);
        Text(context, at + new ScreenVector(32, 0), key.Label, Style.FontSize, HorizontalAlignment.Left);
    }
}
