using FastTrr.Analyzing;
using FastTrr.Recorded;
using static System.FormattableString;

namespace FastTrr.Spectra;

/// <summary>χ₁(ω) of a long trace in equilibrium, from the response to a step within a window.</summary>
/// <param name="omegas">The frequencies, in rising order.</param>
/// <param name="givenWindow">Replaces the experiment's own, unless it is null.</param>
internal sealed class EquilibriumTrace(double[] omegas, double? givenWindow) : RecordedSpectrum
{
    /// <summary>The frequencies times the times of a window. Each pair takes 50 bytes.</summary>
    private const int MostWeights = 4_000_000;

    /// <summary>Every row is summed once for each window that holds it.</summary>
    private const int MostOverlap = 512;

    protected override RecordedSource Prepare(RecordedSource source)
    {
        var settings = source.Settings;
        if ((givenWindow ?? settings.Window) is not { } window)
        {
            throw InputException.Because(
                $"--omega is for a trace in equilibrium, which needs data.window:",
                $"some five times its slowest relaxation. Driven data take ω from their protocol");
        }

        // Noise piles up at the frequency at which windows start, so they start twice in the shortest period.
        double overlap = Math.Clamp(Math.Ceiling(omegas[^1] * window / Math.PI), settings.Overlap, MostOverlap);
        var windowed = settings with { Window = window, Overlap = (int)overlap };
        return source with { Protocol = Protocol.Step, Settings = windowed };
    }

    protected override Fit ChooseFit(RecordedSource source, TimeGrid grid, double[] times, int order)
    {
        if ((long)omegas.Length * times.Length > MostWeights)
        {
            throw InputException.Because(
                $"{omegas.Length} frequencies at {times.Length:N0} times exceed the limit of {MostWeights:N0}",
                $"pairs. Take fewer frequencies, or set run.intervals");
        }

        HarmonicFilter[] filters = [.. omegas.Select(omega => StepTransform.At(omega, times))];
        string method = Invariant($"χ₁(ω) from the response to a step, up to t = {times[^1]:g6}");
        return new Fit(filters, Amplitude: 1, SettlingTime: times[^1], method);
    }
}
