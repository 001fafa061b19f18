using System.Numerics;
using FastTrr.Input;
using static System.FormattableString;

namespace FastTrr.Cli.Display;

/// <summary>The short table that <c>fasttrr spectrum</c> ends with.</summary>
internal static class SpectrumSummary
{
    /// <summary>Each harmonic at the frequency where it is largest.</summary>
    public static void Print(Terminal terminal, Spectrum spectrum, string headline)
    {
        string[] headings = ["observable", "estimator", "n", "k", "peak at ω", "real", "imag"];
        Harmonic[] peaks = spectrum.Harmonics
            .GroupBy(harmonic => (harmonic.Observable, harmonic.Estimator, harmonic.Order, harmonic.Multiple))
            .Select(curve => curve.MaxBy(harmonic => Complex.Abs(harmonic.Exact ?? harmonic.Value))!)
            .ToArray();

        terminal.Say(headline);
        var rows = peaks.Take(Summary.MostRows).Select(Row);
        terminal.Table(spectrum.IsExact ? headings : [.. headings, "stderr"], rows, textColumns: 2);
        if (peaks.Length > Summary.MostRows)
        {
            terminal.Say($"… and {peaks.Length - Summary.MostRows} more harmonics.");
        }

        if (spectrum.WhyNotExact is not null)
        {
            terminal.Say($"The exact columns are null, because {spectrum.WhyNotExact}. A bias may go unnoticed.");
        }

        foreach (string advice in spectrum.Advice)
        {
            terminal.Say(advice);
        }
    }

    /// <summary>Such as "5 frequencies from 0.1 to 10".</summary>
    public static string Range(Spectrum spectrum)
    {
        double[] omegas = spectrum.Omegas;
        string partial = spectrum.IsPartial ? ", partial" : "";
        return omegas.Length == 1
            ? Invariant($"ω = {omegas[0]:g6}{partial}")
            : Invariant($"{omegas.Length} frequencies from {omegas[0]:g6} to {omegas[^1]:g6}{partial}");
    }

    private static string[] Row(Harmonic peak)
    {
        double error = Math.Max(peak.StandardError.Real, peak.StandardError.Imaginary);
        string[] cells =
        [
            peak.Observable,
            Keyword.Of(peak.Estimator),
            $"{peak.Order}",
            $"{peak.Multiple}",
            Summary.Number(peak.Omega, "g4"),
            Summary.Number(peak.Value.Real, "g4"),
            Summary.Number(peak.Value.Imaginary, "g4"),
        ];
        return peak.Estimator == Estimator.Exact ? cells : [.. cells, Summary.Number(error, "g2")];
    }
}
