using FastTrr.Analyzing;
using FastTrr.Estimation;
using FastTrr.Input;
using FastTrr.Recorded;

namespace FastTrr.Spectra;

/// <summary>The harmonics of recorded data, which are projections of the responses of one analysis.</summary>
internal abstract class RecordedSpectrum
{
    /// <summary>It is chosen once the recorded times are known.</summary>
    private Fit fit = new(Filters: [], Amplitude: 1, SettlingTime: 0, Method: "");

    /// <summary>Which times were used and how, once the data have been analysed.</summary>
    public string Method => fit.Method;

    public Spectrum Analyze(RecordedSource source)
    {
        Projection[] ChooseProjections(TimeGrid grid, double[] times, int order)
        {
            fit = ChooseFit(source, grid, times, order);
            return HarmonicFilter.ProjectionsOf(fit.Filters);
        }

        var (result, responses) = new Analyzer(Prepare(source)) { ChooseProjections = ChooseProjections }.Estimate();
        HarmonicEstimate[] estimates = HarmonicEstimate.Of(responses, fit.Filters)
            .Select(estimate => estimate with { Amplitude = fit.Amplitude })
            .ToArray();
        return new Spectrum(estimates.Select(estimate => estimate.Harmonic))
        {
            Description = source.Description,
            SettlingTime = fit.SettlingTime,
            Warnings = [.. result.Warnings, .. Finding.Warnings(HarmonicChecks.Of(estimates))],
            Advice = result.Advice,
        };
    }

    /// <param name="omegas">The frequencies, for a trace. Null for driven data, whose protocol gives the one.</param>
    /// <param name="settlingTime">The time to leave out, or for a trace the window. Null to choose.</param>
    public static RecordedSpectrum For(double[]? omegas, double? settlingTime) =>
        omegas is null ? new DrivenRecord(settlingTime) : new EquilibriumTrace(omegas, settlingTime);

    /// <summary>The source as it is to be analysed.</summary>
    protected abstract RecordedSource Prepare(RecordedSource source);

    protected abstract Fit ChooseFit(RecordedSource source, TimeGrid grid, double[] times, int order);

    /// <summary>How the harmonics are read off the responses.</summary>
    /// <param name="Filters">One for each harmonic.</param>
    /// <param name="Amplitude">That of h.</param>
    /// <param name="SettlingTime">The time that is left out, or the window.</param>
    /// <param name="Method">The same in words.</param>
    protected sealed record Fit(HarmonicFilter[] Filters, double Amplitude, double SettlingTime, string Method);
}
