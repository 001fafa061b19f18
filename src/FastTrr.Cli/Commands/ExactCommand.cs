using System.CommandLine;
using FastTrr.Cli.Commands.Options;
using FastTrr.Cli.Display;
using FastTrr.IO.Storage;

namespace FastTrr.Cli.Commands;

/// <summary><c>fasttrr exact</c>: from a study to its true responses, with no sampling.</summary>
internal sealed class ExactCommand : Verb
{
    /// <summary>The meter counts whole numbers, so the study's time is cut into this many parts.</summary>
    private const long Ticks = 1_000_000;

    public ExactCommand()
        : base("exact", "Solve the master equation for the true responses.")
    {
        this.AddOutput("The output folder. Default: results/NAME-exact.");
        this.AddStudy();
        this.AddUnusedThreads();
        this.AddFormats();
    }

    public override void Execute(ParseResult parsed, Terminal terminal)
    {
        parsed.CheckThreads();
        string name = parsed.StudyName();
        var study = parsed.LoadStudy(terminal).Study;
        using var folder = parsed.Claim(parsed.OutputFolderFor(name, suffix: "-exact"));
        var delivery = new Delivery(parsed, terminal, folder);
        delivery.CheckAhead([ResponseTable.Stored], study.ObservableNames());

        var meter = new Meter(terminal, unit: null) { MayEndEarly = "the steps may lengthen" };
        var cancellation = terminal.AcceptInterrupts();
        void Report(double share) => meter.Report((long)(share * Ticks));
        var result = meter.While(from: 0, to: Ticks, () => Simulation.Solve(study, Report, cancellation));

        string headline = $"{name}: exact responses of {study.System.Description}";
        delivery.Deliver(result, headline);
    }
}
