using System.CommandLine;
using FastTrr.Cli.Commands.Options;
using FastTrr.Cli.Display;
using FastTrr.IO.Experiments;
using FastTrr.IO.Storage;
using FastTrr.IO.Studies;
using FastTrr.Spectra;
using static System.FormattableString;

namespace FastTrr.Cli.Commands;

/// <summary><c>fasttrr spectrum</c>: from a study or an experiment to its harmonics against frequency.</summary>
internal sealed class SpectrumCommand : Verb
{
    private const string Interrupted =
        "The work was interrupted, so frequencies are missing. Add --resume to the same command to go on.";

    public SpectrumCommand()
        : base("spectrum", "Give the harmonics of the responses against frequency.")
    {
        this.AddOutput("The output folder. Default: results/NAME-spectrum.");
        this.AddFrequencies();
        this.AddFlag("--exact", "Solve the master equation, and take no samples.");
        this.AddStudyOrExperiment();
        this.AddMachine();
        this.AddOption("--checkpoint-interval", "The least seconds between saves of finished frequencies. Default: 0.");
        this.AddFlag("--resume", "Keep the frequencies that the folder has, and add the others.");
        this.AddFormats();
    }

    public override void Execute(ParseResult parsed, Terminal terminal)
    {
        parsed.CheckThreads();
        if (Experiment.IsIn(parsed.StudyName()))
        {
            OfExperiment(parsed, terminal);
        }
        else
        {
            OfStudy(parsed, terminal);
        }
    }

    private static void OfStudy(ParseResult parsed, Terminal terminal)
    {
        parsed.RefuseOtherKeys(RunTable.Keys.Except(["end", "intervals"]), "the spectrum of a study");
        double[]? omegas = parsed.Omegas();
        bool isExact = parsed.Flag("--exact");
        double? settlingTime = parsed.SettlingTime();
        if (isExact && settlingTime is not null)
        {
            throw InputException.Because($"--settle does not apply to --exact, which has no transient");
        }

        var source = parsed.LoadStudy(terminal, DriveNeed.Unused);
        if (omegas is null)
        {
            throw InputException.Because($"give the frequencies, such as --omega 0.1,1,10 or --omega 0.01:100:25");
        }

        var locator = source.Document.Locator;
        var study = locator.Guard(() => new SpectrumStudy(source.Study, omegas));
        using var folder = parsed.Claim(
            FolderName(parsed),
            mayHoldResults: parsed.Flag("--resume"),
            "use --resume to go on with them, or --force to replace them");
        var earlier = parsed.Flag("--resume") ? Resume(folder, study, parsed, terminal) : null;
        var delivery = new Delivery(parsed, terminal, folder);
        delivery.CheckAhead(Delivery.SpectrumTables, source.Study.ObservableNames());

        var work = new SpectrumWork(study, earlier, parsed, terminal);
        var (spectrum, headline) = locator.Guard(() => isExact ? work.Solve() : work.Sample(delivery));
        delivery.Deliver(spectrum, $"{parsed.StudyName()}: {headline}");
        if (spectrum.IsPartial)
        {
            terminal.Warn([Interrupted]);
        }
    }

    private static void OfExperiment(ParseResult parsed, Terminal terminal)
    {
        parsed.RefuseOtherKeys(Experiment.RunKeys, "an experiment");
        if (Array.Find(["--exact", "--resume"], parsed.Flag) is { } flag)
        {
            throw InputException.Because($"{flag} does not apply to an experiment");
        }

        var request = RecordedSpectrum.For(parsed.Omegas(), parsed.SettlingTime());
        var experiment = new Experiment(parsed.StudyName(), parsed.RunKeyOverrides());
        using var folder = parsed.Claim(FolderName(parsed));
        var delivery = new Delivery(parsed, terminal, folder);
        delivery.CheckAhead([SpectrumTable.Stored], experiment.Observables);

        var meter = new Meter(terminal, "rows");
        var cancellation = terminal.AcceptInterrupts();
        var spectrum = meter.While(from: 0, to: null, () => experiment.AnalyzeSpectrum(request, meter, cancellation));
        string extent = Invariant($"{experiment.Rows:N0} rows, {SpectrumSummary.Range(spectrum)}");
        delivery.Deliver(spectrum, $"{parsed.StudyName()}: {extent}\n{request.Method}");
    }

    private static string FolderName(ParseResult parsed) => parsed.OutputFolderFor(parsed.StudyName(), "-spectrum");

    private static Spectrum? Resume(OutputFolder folder, SpectrumStudy study, ParseResult parsed, Terminal terminal)
    {
        var earlier = EarlierSpectrum.In(folder, study, parsed.Flag("--exact"), parsed.SettlingTime());
        if (earlier is not null)
        {
            terminal.Note($"Resuming after {earlier.Omegas.Length} of {study.Omegas.Length} frequencies.");
        }
        else if (!parsed.Forces())
        {
            folder.RefuseEarlierResults("they are no spectrum to resume from, so use --force to replace them");
        }

        return earlier;
    }
}
