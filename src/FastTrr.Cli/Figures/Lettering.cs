using System.Globalization;
using System.Text;
using System.Xml;
using OxyPlot;

namespace FastTrr.Cli.Figures;

/// <summary>Draws text as it is. OxyPlot's own titles would read ^ and _ in a user's names as mathematics.</summary>
internal static class Lettering
{
    private const int LongestName = 40;

    /// <summary>The East Asian scripts, whose characters are square, come after this one.</summary>
    private const int WideScriptsStart = 0x2E80;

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
            string.Concat(text.EnumerateRunes().Select(Printable)),
            OxyColors.Black,
            Style.Font,
            fontSize,
            FontWeights.Normal,
            rotation,
            alignment,
            VerticalAlignment.Middle);
    }

    /// <summary>Cuts between characters as they are seen, some of which take several code units.</summary>
    public static string Shortened(string name)
    {
        var characters = new StringInfo(name);
        return characters.LengthInTextElements > LongestName
            ? characters.SubstringByTextElements(0, LongestName - 1) + "…"
            : name;
    }

    /// <summary>A generous guess in pixels, since the reader's fonts are not known.</summary>
    public static double WidthOf(string text) => text.EnumerateRunes().Sum(WidthOf);

    private static double WidthOf(Rune character) => character.Value switch
    {
        > WideScriptsStart => 15,
        _ when Rune.IsUpper(character) => 10,
        _ => 7.3,
    };

    private static Rune Printable(Rune character)
    {
        bool isAllowedInXml = !character.IsBmp || XmlConvert.IsXmlChar((char)character.Value);
        return isAllowedInXml && !Rune.IsControl(character) ? character : Rune.ReplacementChar;
    }
}
