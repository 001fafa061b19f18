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

        var result = Simulation.Solve(study, terminal.AcceptInterrupts());

        string headline = $"{name}: exact responses of {study.System.Description}";
        delivery.Deliver(result, headline);
    }
}
