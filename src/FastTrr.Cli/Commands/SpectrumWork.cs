using System.CommandLine;
using System.Diagnostics;
using FastTrr.Cli.Commands.Options;
using FastTrr.Cli.Display;
using FastTrr.Input;
using FastTrr.Spectra;
using static System.FormattableString;

namespace FastTrr.Cli.Commands;

/// <summary>Solves or samples the frequencies that a spectrum still lacks, and shows the progress.</summary>
internal sealed class SpectrumWork(SpectrumStudy study, Spectrum? earlier, ParseResult parsed, Terminal terminal)
{
    private readonly CancellationToken cancellation = terminal.AcceptInterrupts();

    public (Spectrum Spectrum, string Headline) Solve()
    {
        var meter = new Meter(terminal, "frequencies");
        var solved = new SolvedSpectrum(study, cancellation) { Progress = meter, Finished = earlier?.Harmonics ?? [] };
        var spectrum = meter.While(from: earlier?.Omegas.Length ?? 0, to: study.Omegas.Length, solved.Solve);
        return (spectrum, $"exact harmonics of {study.Study.System.Description}, {SpectrumSummary.Range(spectrum)}");
    }

    public (Spectrum Spectrum, string Headline) Sample(Delivery delivery)
    {
        var save = AtMostEvery(parsed.CheckpointInterval(byDefault: 0), delivery.Save);
        terminal.Heartbeat.Activity = "Choosing the settling time";
        double? given = parsed.SettlingTime() ?? earlier?.SettlingTime;
        var sampled = new SampledSpectrum(study, given, parsed.Machine(), cancellation) { Save = save };
        if (earlier is not null)
        {
            sampled.Resume(earlier);
        }

        terminal.Heartbeat.Activity = "Preparing";
        terminal.Warn(sampled.CheckDuration());
        var clock = Stopwatch.StartNew();
        var spectrum = Run(sampled);

        string samples = Spelling.Count(study.Settings.Samples, "sample");
        string atMost = study.Settings.TargetError is null ? "" : "at most ";
        string origin = parsed.SettlingTime() is null ? " (chosen)" : "";
        string duration = Meter.Duration(clock.Elapsed.TotalSeconds);
        return (
            spectrum,
            Invariant($"{SpectrumSummary.Range(spectrum)}, {duration}\n")
            + Invariant($"{atMost}{samples} at each ω, settling time {sampled.SettlingTime}{origin}"));
    }

    private static Action<Spectrum> AtMostEvery(TimeSpan interval, Action<Spectrum> save)
    {
        var sinceSaving = Stopwatch.StartNew();
        return soFar =>
        {
            if (sinceSaving.Elapsed >= interval)
            {
                save(soFar);
                sinceSaving.Restart();
            }
        };
    }

    private Spectrum Run(SampledSpectrum sampled)
    {
        string? mayEndEarly = study.Settings.TargetError is null ? null : "the target error ends it sooner";
        var meter = new Meter(terminal, unit: null) { MayEndEarly = mayEndEarly };
        sampled.ReportProgress = (index, share) =>
        {
            meter.Stage = Invariant($"ω = {study.Omegas[index]:g3} ({index + 1} of {study.Omegas.Length})");
            meter.ReportShare(share);
        };
        return meter.WhileSharesAreReported(from: sampled.ShareDone, sampled.Run);
    }
}
