using OxyPlot;

namespace FastTrr.Cli.Figures;

/// <summary>How a response over time is drawn and described, in any figure.</summary>
internal static class Curves
{
    public const int StandardErrorsInBand = 2;

    public const double CrossSize = 3.5;

    /// <summary>A page shows no more than this, and further points would only swell the file.</summary>
    private const int MostPoints = 2000;

    /// <summary>These already overlap across a whole panel, and each takes as much room as a dozen points.</summary>
    private const int MostCrosses = 500;

    public static LegendKey ExactKey { get; } = new("exact", OxyColors.Black);

    public static LegendKey FewEventsKey { get; } =
        new("too few events", OxyColors.Black) { Line = LineStyle.None, Marker = MarkerType.Cross };

    /// <summary>The values at the given times, thinned if there are too many.</summary>
    public static IEnumerable<DataPoint> Points(IReadOnlyList<double> times, IReadOnlyList<double> values) =>
        Thinned(times.Count, MostPoints).Select(i => new DataPoint(times[i], values[i]));

    public static void AddErrorBand(this Panel panel, IReadOnlyList<double> times, Response response)
    {
        IEnumerable<DataPoint> Edge(int errors) => Thinned(times.Count, MostPoints)
            .Select(i => new DataPoint(times[i], response.Values[i] + errors * response.StandardErrors[i]));

        panel.AddBand(Edge(-StandardErrorsInBand), Edge(StandardErrorsInBand), Style.Colour(response.Estimator));
    }

    public static void AddExactLine(this Panel panel, IReadOnlyList<double> times, Response response, double thickness)
    {
        IEnumerable<DataPoint> points = response.Exact is null ? [] : Points(times, response.Exact);
        panel.AddLine(points, OxyColors.Black, thickness);
    }

    /// <summary>Crosses out the points whose error bars are not to be trusted.</summary>
    public static void AddFewEvents(this Panel panel, IReadOnlyList<double> times, Response response)
    {
        int[] marked = [.. Enumerable.Range(0, times.Count).Where(i => response.FewEvents[i])];
        var points = Thinned(marked.Length, MostCrosses)
            .Select(place => marked[place])
            .Select(i => new DataPoint(times[i], response.Values[i]));
        panel.AddCrosses(points, FewEventsKey.Colour, CrossSize);
    }

    /// <summary>A key for each estimator that sampled. It shows a band only if there are error bars.</summary>
    public static IEnumerable<LegendKey> EstimatorKeys(IEnumerable<Response> responses, bool asMarkers)
    {
        var byEstimator = responses
            .Where(response => response.Estimator != Estimator.Exact)
            .GroupBy(response => response.Estimator);
        foreach (var group in byEstimator)
        {
            Estimator estimator = group.Key;
            bool hasErrorBars = group.Any(response => !double.IsNaN(response.StandardErrors[^1]));
            string band = hasErrorBars ? $" ± {StandardErrorsInBand} s.e." : "";
            yield return new LegendKey(Style.Name(estimator) + band, Style.Colour(estimator))
            {
                HasBand = hasErrorBars,
                Line = asMarkers ? LineStyle.None : LineStyle.Solid,
                Marker = asMarkers ? Style.Marker(estimator) : MarkerType.None,
            };
        }
    }

    /// <summary>Such as "N = 10⁶, ε = 0.1, partial". Empty for an exact solution.</summary>
    public static string Conditions(Result result, IReadOnlyList<Response> responses) => Conditions(
        [.. responses.Select(response => (response.Estimator, response.Epsilon, response.Samples))], result.IsPartial);

    public static string Conditions((Estimator Estimator, double Epsilon, long Samples)[] curves, bool isPartial)
    {
        List<string> parts = [];

        long[] sampleCounts = [.. curves.Select(curve => curve.Samples).Distinct()];
        if (sampleCounts.Any(samples => samples != 0))
        {
            string relation = sampleCounts.Length == 1 ? "=" : "≥";
            parts.Add($"N {relation} {Numerals.Compact(sampleCounts.Min())}");
        }

        double[] epsilons = curves
            .Where(curve => curve.Estimator is Estimator.Trr or Estimator.Conventional && curve.Epsilon > 0)
            .Select(curve => curve.Epsilon)
            .Distinct()
            .ToArray();
        if (epsilons.Length == 1)
        {
            parts.Add($"ε = {Numerals.Compact(epsilons[0])}");
        }

        if (isPartial)
        {
            parts.Add("partial");
        }

        return string.Join(", ", parts);
    }

    /// <summary>The indices of those among so many points that are drawn. The last always is.</summary>
    private static IEnumerable<int> Thinned(int count, int most)
    {
        int stride = 1 + count / most;
        return Enumerable.Range(0, count).Where(i => i % stride == 0 || i == count - 1);
    }
}
