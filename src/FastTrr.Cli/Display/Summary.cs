using System.Globalization;
using FastTrr.Input;
using FastTrr.Running;
using static System.FormattableString;

namespace FastTrr.Cli.Display;

/// <summary>The short tables that commands end with.</summary>
internal static class Summary
{
    /// <summary>About a screenful. The stored tables have the rest.</summary>
    public const int MostRows = 48;

    /// <summary>Each response at its peak, and what else the user should know about the result.</summary>
    public static void Print(Terminal terminal, Result result, string headline)
    {
        List<string> headings = ["observable", "estimator", "n", "peak at t", "χₙ"];
        if (HasErrorBars(result))
        {
            headings.Add("stderr");
        }

        if (HasExactColumn(result))
        {
            headings.Add("exact");
        }

        var rows = result.Responses.Take(MostRows).Select(response => PeakRow(result, response));
        terminal.Say(headline);
        terminal.Table([.. headings], rows, textColumns: 2);
        foreach (string remark in Remarks(result))
        {
            terminal.Say(remark);
        }
    }

    /// <summary>The power laws that a sweep's errors follow, and the best ε.</summary>
    public static void Print(Terminal terminal, IReadOnlyList<SweepPoint> points)
    {
        long mostSamples = points.Max(point => point.Samples);
        string[] labels = ["observable", "estimator", "coupling", "n"];
        SweepPoint[][] grids = points
            .GroupBy(point => (point.Observable, point.Estimator, point.Order, point.Coupling))
            .Select(grid => grid.ToArray())
            .ToArray();

        terminal.Say("Fitted slopes on log-log axes:");
        string[] slopes = ["deviation/N", "stderr/N", "stderr/ε", "bias/ε"];
        terminal.Table([.. labels, .. slopes], grids.Select(SlopeRow), textColumns: 3);

        terminal.Say(Invariant($"The ε with the smallest total error √(stderr² + bias²) at N = {mostSamples:N0}:"));
        var bestRows = grids.Select(grid => BestRow(grid, mostSamples));
        terminal.Table([.. labels, "best ε", "total error"], bestRows, textColumns: 3);
    }

    public static string Number(double? value, string format = "g5") =>
        value is null or double.NaN ? "-" : value.Value.ToString(format, CultureInfo.InvariantCulture);

    /// <summary>An exact solution took no samples, so it has no moments.</summary>
    private static bool HasErrorBars(Result result) => result.Moments.Count > 0;

    private static bool HasExactColumn(Result result) => HasErrorBars(result) && result.Responses[0].Exact is not null;

    private static string[] PeakRow(Result result, Response response)
    {
        // The exact curve is preferred, since a noisy estimate peaks where its noise does.
        bool hasExactPeak = response.Exact?.Any(value => value != 0) ?? false;
        IReadOnlyList<double> curve = hasExactPeak ? response.Exact! : response.Values;
        int peak = Enumerable.Range(0, result.Times.Count).MaxBy(i => Math.Abs(curve[i]));
        List<string> cells =
        [
            response.Observable,
            Keyword.Of(response.Estimator),
            $"{response.Order}",
            Number(result.Times[peak]),
            Number(response.Values[peak]),
        ];
        if (HasErrorBars(result))
        {
            cells.Add(Number(response.StandardErrors[peak], "g2"));
        }

        if (HasExactColumn(result))
        {
            cells.Add(Number(response.Exact![peak]));
        }

        return [.. cells];
    }

    private static IEnumerable<string> Remarks(Result result)
    {
        if (result.Responses.Count > MostRows)
        {
            yield return $"… and {result.Responses.Count - MostRows} more responses.";
        }

        if (result.WhyNotExact is not null)
        {
            string columnsAre = HasExactColumn(result) ? "column expected is" : "columns exact and expected are";
            yield return $"The {columnsAre} null, because {result.WhyNotExact}. A bias may therefore go unnoticed.";
        }

        foreach (string advice in result.Advice)
        {
            yield return advice;
        }
    }

    private static string[] Labels(SweepPoint point) =>
        [point.Observable, Keyword.Of(point.Estimator), Keyword.Of(point.Coupling), $"{point.Order}"];

    /// <summary>One response with one coupling, over its grid of N and ε.</summary>
    private static string[] SlopeRow(SweepPoint[] grid) =>
    [
        .. Labels(grid[0]),
        SlopeInSamples(grid, point => point.RelativeDeviation),
        SlopeInSamples(grid, point => point.StandardError),
        SlopeInEpsilon(grid, point => point.StandardError),
        SlopeInEpsilon(grid, point => point.Bias),
    ];

    private static string[] BestRow(SweepPoint[] grid, long mostSamples)
    {
        SweepPoint[] candidates = grid
            .Where(point => point.Samples == mostSamples && !double.IsNaN(point.TotalError))
            .OrderBy(point => point.Epsilon)
            .ToArray();
        SweepPoint? best = candidates.MinBy(point => point.TotalError);
        string epsilon = DependsOnEpsilon(grid[0]) ? BestEpsilon(best, candidates) : "any";
        return [.. Labels(grid[0]), epsilon, Number(best?.TotalError, "g2")];
    }

    private static string SlopeInSamples(SweepPoint[] grid, Func<SweepPoint, double> error) =>
        Number(Sweep.Slope(grid, point => point.Samples, error, point => point.Epsilon), "0.00");

    private static string SlopeInEpsilon(SweepPoint[] grid, Func<SweepPoint, double> error) =>
        Number(Sweep.Slope(grid, point => point.Epsilon, error, point => point.Samples), "0.00");

    /// <summary>Path weights and the TRR's first order need only the unperturbed setup.</summary>
    private static bool DependsOnEpsilon(SweepPoint point) => point.Estimator switch
    {
        Estimator.PathWeight => false,
        Estimator.Trr => point.Order != 1,
        _ => true,
    };

    /// <summary>If the best ε is at an end of those tried, a better one may lie beyond.</summary>
    private static string BestEpsilon(SweepPoint? best, SweepPoint[] byEpsilon)
    {
        string epsilon = Number(best?.Epsilon);
        if (byEpsilon.Length < 2)
        {
            return epsilon;
        }

        if (best == byEpsilon[0])
        {
            return $"≤ {epsilon}";
        }

        return best == byEpsilon[^1] ? $"≥ {epsilon}" : epsilon;
    }
}
