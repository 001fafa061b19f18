using System.CommandLine;
using FastTrr.Cli.Commands.Options;
using FastTrr.Cli.Display;
using FastTrr.IO.Storage;

namespace FastTrr.Cli.Commands;

/// <summary><c>fasttrr exact</c>: from a study to its true responses, with no sampling.</summary>
internal sealed class ExactCommand : Verb
{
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
        var result = meter.WhileSharesAreReported(
            from: 0, () => Simulation.Solve(study, meter.ReportShare, cancellation));

        string headline = $"{name}: exact responses of {study.System.Description}";
        delivery.Deliver(result, headline);
    }
}
