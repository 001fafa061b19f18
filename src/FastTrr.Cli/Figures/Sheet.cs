using System.Text;
using FastTrr.IO.Storage;
using OxyPlot;
using static System.FormattableString;

namespace FastTrr.Cli.Figures;

/// <summary>A whole figure: a title, one legend, and panels in a grid. Lengths are in pixels.</summary>
internal sealed class Sheet
{
    // The room around each panel, for its labels and titles.
    private const double LeftMargin = 70;
    private const double RightMargin = 18;
    private const double TopMargin = 24;
    private const double BottomMargin = 42;

    // The header, measured down from the top of the sheet.
    private const double TitleY = 16;
    private const double LegendY = 38;
    private const double LegendRowHeight = 20;
    private const double GapBelowHeader = 14;

    public required string Title { get; init; }

    public required IReadOnlyList<LegendKey> Legend { get; init; }

    /// <summary>Row by row. A null leaves its cell empty.</summary>
    public required IReadOnlyList<Panel?> Panels { get; init; }

    public required int Columns { get; init; }

    /// <summary>The size of each panel's frame.</summary>
    public required OxySize PanelSize { get; init; }

    private double CellWidth => LeftMargin + PanelSize.Width + RightMargin;

    private double CellHeight => TopMargin + PanelSize.Height + BottomMargin;

    public void WriteSvg(Stream stream)
    {
        double width = Width();
        List<ScreenPoint> keyPlaces = ArrangeLegend(width);
        double lastLineY = keyPlaces.Count > 0 ? keyPlaces[^1].Y : TitleY;
        double headerHeight = lastLineY + GapBelowHeader;
        double rows = Math.Ceiling((double)Panels.Count / Columns);
        double height = headerHeight + rows * CellHeight;

        using var drawing = new MemoryStream();
        using (SvgRenderContext context = CreateContext(drawing, width, height))
        {
            DrawHeader(context, keyPlaces);
            DrawPanels(context, headerHeight);
            context.Complete();
        }

        WriteDocument(stream, drawing.ToArray(), width, height);
    }

    private static SvgRenderContext CreateContext(Stream stream, double width, double height)
    {
        // SVG cannot measure text, so OxyPlot borrows the font metrics of its PDF writer.
        var textMeasurer = new PdfRenderContext(width, height, OxyColors.White);
        return new SvgRenderContext(
            stream,
            width,
            height,
            isDocument: false,
            textMeasurer,
            background: OxyColors.White,
            useVerticalTextAlignmentWorkaround: true);
    }

    /// <summary>Adds a view box, which lets a page scale the figure. OxyPlot writes none.</summary>
    private static void WriteDocument(Stream stream, ReadOnlySpan<byte> drawing, double width, double height)
    {
        ReadOnlySpan<byte> tag = "<svg"u8;
        string prologue = $"<?xml version=\"1.0\" encoding=\"utf-8\"?>\n{OutputFolder.FigureMark}\n";
        string opening = Invariant($"<svg viewBox=\"0 0 {width} {height}\"");
        stream.Write(Encoding.UTF8.GetBytes(prologue + opening));
        stream.Write(drawing[(drawing.IndexOf(tag) + tag.Length)..]);
        stream.Write("\n"u8);
    }

    /// <summary>The grid's width, or more if the title or a key would not fit.</summary>
    private double Width()
    {
        double widestText = Legend
            .Select(key => key.Width)
            .Append(Lettering.WidthOf(Title))
            .Max();
        return Math.Max(Columns * CellWidth, LeftMargin + RightMargin + widestText);
    }

    /// <summary>Sets the keys like words in a paragraph.</summary>
    private List<ScreenPoint> ArrangeLegend(double width)
    {
        List<ScreenPoint> places = [];
        double x = LeftMargin;
        double y = LegendY;
        foreach (LegendKey key in Legend)
        {
            if (x + key.Width > width)
            {
                x = LeftMargin;
                y += LegendRowHeight;
            }

            places.Add(new ScreenPoint(x, y));
            x += key.Width;
        }

        return places;
    }

    private void DrawHeader(IRenderContext context, List<ScreenPoint> keyPlaces)
    {
        context.DrawLabel(new ScreenPoint(LeftMargin, TitleY), Title, Style.FontSize + 1, HorizontalAlignment.Left);
        foreach (var (key, place) in Legend.Zip(keyPlaces))
        {
            key.Draw(context, place);
        }
    }

    private void DrawPanels(IRenderContext context, double headerHeight)
    {
        foreach (var (row, panelsOfRow) in Panels.Chunk(Columns).Index())
        {
            foreach (var (column, panel) in panelsOfRow.Index())
            {
                double left = column * CellWidth + LeftMargin;
                double top = headerHeight + row * CellHeight + TopMargin;
                panel?.Draw(context, new OxyRect(new ScreenPoint(left, top), PanelSize), Style.FontSize);
            }
        }
    }
}
