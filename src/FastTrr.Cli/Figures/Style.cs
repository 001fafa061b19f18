using OxyPlot;

namespace FastTrr.Cli.Figures;

/// <summary>The font, colours, markers and names that all figures share.</summary>
internal static class Style
{
    public const string Font = "Helvetica, Arial, sans-serif";
    public const double FontSize = 13;

    /// <summary>Edges snapped to pixels would vanish when the figure is scaled down.</summary>
    public const EdgeRenderingMode Edges = EdgeRenderingMode.PreferGeometricAccuracy;

    /// <summary>Okabe and Ito's colours, which colour-blind readers can tell apart.</summary>
    public static OxyColor Colour(Estimator estimator) => estimator switch
    {
        Estimator.Trr => OxyColor.Parse("#D55E00"),
        Estimator.Conventional => OxyColor.Parse("#0072B2"),
        Estimator.PathWeight => OxyColor.Parse("#009E73"),
        _ => OxyColors.Black,
    };

    /// <summary>The colour of an error band, through which other bands still show.</summary>
    public static OxyColor Translucent(OxyColor colour) => OxyColor.FromAColor(60, colour);

    public static MarkerType Marker(Estimator estimator) => estimator switch
    {
        Estimator.Trr or Estimator.Exact => MarkerType.Circle,
        Estimator.Conventional => MarkerType.Square,
        _ => MarkerType.Triangle,
    };

    public static string Name(Estimator estimator) => estimator switch
    {
        Estimator.Trr => "TRR",
        Estimator.Conventional => "conventional",
        Estimator.PathWeight => "path weight",
        _ => "exact",
    };
}
