using System.Numerics;
using FastTrr.IO.Storage;
using OxyPlot;

namespace FastTrr.Cli.Figures;

/// <summary>
/// The real and the imaginary part of χₙ⁽ᵏ⁾ against ω, with error bars over the exact curves, in a row for each
/// harmonic. Every estimator has its own panel, so a noisy one flattens no other.
/// </summary>
internal sealed class SpectrumFigure(Spectrum spectrum, string observable)
{
    private const double MarkerSize = 3;

    /// <summary>More exact values than these are a line of their own, and get no markers.</summary>
    private const int MostMarkedSolutions = 12;

    private static readonly Part Real = new("real part", value => value.Real, LineStyle.Solid, IsFilled: true);

    private static readonly Part Imaginary =
        new("imaginary part", value => value.Imaginary, LineStyle.Dash, IsFilled: false);

    private readonly Harmonic[] harmonics = [.. spectrum.Harmonics.Where(each => each.Observable == observable)];

    private Estimator[] Estimators => [.. harmonics.Select(harmonic => harmonic.Estimator).Distinct()];

    private bool HasMarkers => !spectrum.IsExact || spectrum.Omegas.Length <= MostMarkedSolutions;

    public static IEnumerable<OutputFile> Files(Spectrum spectrum) => FigureFiles.For(
        spectrum.Harmonics.Select(harmonic => harmonic.Observable),
        prefix: "spectrum",
        (stream, observable) => new SpectrumFigure(spectrum, observable).Sheet().WriteSvg(stream));

    private static void AddErrorBars(Panel panel, Harmonic[] curve, Part part)
    {
        foreach (var harmonic in curve)
        {
            double value = part.Of(harmonic.Value);
            double reach = Curves.StandardErrorsInBand * part.Of(harmonic.StandardError);
            DataPoint[] ends = [new(harmonic.Omega, value - reach), new(harmonic.Omega, value + reach)];
            panel.AddLine(ends, Style.Colour(harmonic.Estimator), thickness: 1.2);
        }
    }

    /// <summary>A solution that is zero throughout, as by symmetry, needs no panel.</summary>
    private static bool IsWorthShowing(IEnumerable<Harmonic> curves) =>
        curves.Any(harmonic => harmonic.Estimator != Estimator.Exact || harmonic.Order == 1 || harmonic.Value != 0);

    private Sheet Sheet()
    {
        var rows = harmonics.GroupBy(each => (each.Order, each.Multiple)).OrderBy(row => row.Key).Where(IsWorthShowing);
        Panel?[] panels = [.. rows.SelectMany(row => Row([.. row]))];
        int columns = Estimators.Length > 1 ? Estimators.Length : Math.Min(3, panels.Length);
        string title = $"Spectrum of {Lettering.Shortened(observable)}";
        string conditions = Curves.Conditions(
            [.. harmonics.Select(each => (each.Estimator, each.Epsilon, each.Samples))], spectrum.IsPartial);
        return new Sheet
        {
            Title = conditions.Length > 0 ? $"{title} ({conditions})" : title,
            Legend = Legend(),
            Panels = panels,
            Columns = columns,
            PanelSize = new OxySize(width: columns > 2 ? 250 : 320, height: panels.Length > columns ? 160 : 210),
        };
    }

    private List<LegendKey> Legend()
    {
        bool hasLines = harmonics.Any(harmonic => harmonic.Exact is not null);
        LegendKey KeyOf(Part part) => new(part.Name, OxyColors.Black)
        {
            Line = hasLines ? part.Line : LineStyle.None,
            Marker = HasMarkers ? Style.Marker(Estimators[0]) : MarkerType.None,
            IsFilled = part.IsFilled,
        };

        List<LegendKey> legend = [KeyOf(Real), KeyOf(Imaginary)];
        if (!spectrum.IsExact)
        {
            string lines = hasLines ? "lines: exact; " : "";
            legend.Add(new LegendKey($"{lines}bars: ± {Curves.StandardErrorsInBand} s.e.", OxyColors.Black)
            {
                Line = LineStyle.None,
            });
        }

        if (harmonics.Any(harmonic => harmonic.FewEvents))
        {
            legend.Add(Curves.FewEventsKey);
        }

        return legend;
    }

    /// <summary>The panels of one harmonic, with a gap for an estimator that does not reach it.</summary>
    private Panel?[] Row(Harmonic[] curves)
    {
        Harmonic[] CurveOf(Estimator estimator) => [.. curves.Where(harmonic => harmonic.Estimator == estimator)];

        Panel?[] row = [.. Estimators.Select(CurveOf).Select(curve => curve.Length == 0 ? null : PanelOf(curve))];
        Panel.ShareScale([.. row.OfType<Panel>()]);
        return row;
    }

    private Panel PanelOf(Harmonic[] curve)
    {
        var first = curve[0];
        var units = spectrum.Units;
        var panel = new Panel(AxisTitle.OfFrequency(units), AxisTitle.Of(first, units), logarithmic: false)
        {
            HasLogarithmicX = true,
            Title = spectrum.IsExact ? "" : Style.Name(first.Estimator),
        };
        panel.AddLine([new(first.Omega, 0), new(curve[^1].Omega, 0)], OxyColors.LightGray, thickness: 0.8);

        // The steady part has no phase.
        Part[] parts = first.Multiple == 0 ? [Real] : [Real, Imaginary];
        foreach (var part in parts)
        {
            panel.AddLine(ExactLine(curve, part), OxyColors.Black, thickness: spectrum.IsExact ? 1.4 : 1, part.Line);
        }

        foreach (var part in parts.Where(_ => HasMarkers))
        {
            DataPoint PointOf(Harmonic harmonic) => new(harmonic.Omega, part.Of(harmonic.Value));

            AddErrorBars(panel, curve, part);
            panel.AddMarkers(curve.Select(PointOf), first.Estimator, MarkerSize, part.IsFilled);
            var marked = curve.Where(harmonic => harmonic.FewEvents).Select(PointOf);
            panel.AddCrosses(marked, Curves.FewEventsKey.Colour, Curves.CrossSize);
        }

        return panel;
    }

    private IEnumerable<DataPoint> ExactLine(Harmonic[] curve, Part part)
    {
        var wanted = (observable, curve[0].Order, curve[0].Multiple);
        Harmonic[] smooth = [.. spectrum.ExactCurves.Where(h => (h.Observable, h.Order, h.Multiple) == wanted)];
        return (smooth.Length > 0 ? smooth : curve)
            .Where(harmonic => harmonic.Exact is not null)
            .Select(harmonic => new DataPoint(harmonic.Omega, part.Of(harmonic.Exact.GetValueOrDefault())));
    }

    private sealed record Part(string Name, Func<Complex, double> Of, LineStyle Line, bool IsFilled);
}
