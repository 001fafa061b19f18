using System.Globalization;
using FastTrr.Input;
using FastTrr.Running;

namespace FastTrr.Cli.Display;

/// <summary>The short tables that commands end with.</summary>
internal static class Summary
{
    private const int MostRows = 48;

    public static void Print(Terminal terminal, Result result, string headline)
    {
        terminal.Say(headline);
        bool sampled = result.Moments.Count > 0, solved = sampled && result.Responses[0].Exact is not null;
        string[] Row(Response response)
        {
            int peak = Enumerable.Range(0, result.Times.Count).MaxBy(i => Math.Abs((response.Exact ?? response.Values)[i]));
            return
            [
                response.Observable, Keyword.Of(response.Estimator), $"{response.Order}", Number(result.Times[peak]), Number(response.Values[peak]),
                .. sampled ? [Number(response.StandardErrors[peak], "g2")] : (string[])[],
                .. solved ? [Number(response.Exact![peak])] : (string[])[],
            ];
        }

        string[] headings = ["observable", "estimator", "n", "peak at t", "χₙ", "stderr", "exact"];
        terminal.Table(headings[..(solved ? 7 : sampled ? 6 : 5)], result.Responses.Take(MostRows).Select(Row), textColumns: 2);
        string?[] remarks =
        [
            result.Responses.Count > MostRows ? $"… and {result.Responses.Count - MostRows} more responses." : null,
            result.WhyNotExact is { } why ? $"The column{(solved ? " expected is" : "s exact and expected are")} null, because {why}. A bias may therefore go unnoticed." : null,
            .. result.Advice,
        ];
        remarks.OfType<string>().ToList().ForEach(terminal.Say);
    }

    public static void Print(Terminal terminal, IReadOnlyList<SweepPoint> points)
    {
        long most = points.Max(point => point.Samples);
        string[] Row(IGrouping<(string Observable, Estimator Estimator, int Order, Coupling Coupling), SweepPoint> line)
        {
            string InSamples(Func<SweepPoint, double> error) => Number(Sweep.Slope(line, point => point.Samples, error, point => point.Epsilon), "0.00");
            string InEpsilon(Func<SweepPoint, double> error) => Number(Sweep.Slope(line, point => point.Epsilon, error, point => point.Samples), "0.00");
            SweepPoint[] usable = [.. line.Where(point => point.Samples == most && !double.IsNaN(point.TotalError)).OrderBy(point => point.Epsilon)];
            var best = usable.MinBy(point => point.TotalError);
            bool usesEpsilon = line.Key is not ({ Estimator: Estimator.PathWeight } or { Estimator: Estimator.Trr, Order: 1 });
            string edge = usable.Length < 2 ? "" : best == usable[0] ? "≤ " : best == usable[^1] ? "≥ " : "";
            return
            [
                line.Key.Observable, Keyword.Of(line.Key.Estimator), Keyword.Of(line.Key.Coupling), $"{line.Key.Order}",
                InSamples(point => point.RelativeDeviation), InSamples(point => point.StandardError), InEpsilon(point => point.StandardError), InEpsilon(point => point.Bias),
                usesEpsilon ? edge + Number(best?.Epsilon ?? double.NaN) : "any", Number(best?.TotalError ?? double.NaN, "g2"),
            ];
        }

        terminal.Say(FormattableString.Invariant($"Fitted slopes on log-log axes, and the ε with the smallest total error √(stderr² + bias²) at N = {most:N0}:"));
        terminal.Table(
            ["observable", "estimator", "coupling", "n", "deviation/N", "stderr/N", "stderr/ε", "bias/ε", "best ε", "total error"],
            points.GroupBy(point => (point.Observable, point.Estimator, point.Order, point.Coupling)).Select(Row),
            textColumns: 3);
    }

    private static string Number(double value, string format = "g5") => double.IsNaN(value) ? "-" : value.ToString(format, CultureInfo.InvariantCulture);
}
