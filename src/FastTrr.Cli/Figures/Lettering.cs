using System.Xml;
using OxyPlot;

namespace FastTrr.Cli.Figures;

/// <summary>Draws text as it is. OxyPlot's own titles would read ^ and _ in a user's names as mathematics.</summary>
internal static class Lettering
{
    private const int LongestName = 40;
    private const char ReplacementCharacter = '\uFFFD';

    /// <summary>The East Asian scripts, whose characters are square, come after this one.</summary>
    private const char WideScriptsStart = '\u2E80';

    public static void DrawLabel(
        this IRenderContext context,
        ScreenPoint at,
        string text,
        double fontSize,
        HorizontalAlignment alignment = HorizontalAlignment.Center,
        double rotation = 0)
    {
        context.DrawText(
            at,
            string.Concat(text.Select(Printable)),
            OxyColors.Black,
            Style.Font,
            fontSize,
            FontWeights.Normal,
            rotation,
            alignment,
            VerticalAlignment.Middle);
    }

    public static string Shortened(string name) => name.Length > LongestName ? name[..(LongestName - 1)] + "…" : name;

    /// <summary>A generous guess in pixels, since the reader's fonts are not known.</summary>
    public static double WidthOf(string text) => text.Sum(WidthOf);

    private static double WidthOf(char character) => character switch
    {
        > WideScriptsStart => 15,
        _ when char.IsUpper(character) => 10,
        _ => 6.8,
    };

    private static char Printable(char character) =>
        XmlConvert.IsXmlChar(character) && !char.IsControl(character) ? character : ReplacementCharacter;
}
