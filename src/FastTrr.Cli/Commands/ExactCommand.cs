using System.CommandLine;
using FastTrr.Cli.Commands.Options;
using FastTrr.Cli.Display;

namespace FastTrr.Cli.Commands;

/// <summary><c>fasttrr exact</c>: from a study to its true responses, with no sampling.</summary>
internal sealed class ExactCommand : Verb
{
    public ExactCommand()
        : base("exact", "Solve the master equation for the true responses.")
    {
        this.AddOutput("The output folder. Default: results/NAME-exact.");
        this.AddStudy();
        this.AddFormats();
    }

    public override void Execute(ParseResult parsed, Terminal terminal)
    {
        string name = parsed.StudyName();
        var study = parsed.LoadStudy(terminal).Study;
        using var folder = parsed.Claim(parsed.OutputFolderFor(name, suffix: "-exact"));

        var result = Simulation.Solve(study, terminal.AcceptInterrupts());

        string headline = $"{name}: exact responses of {study.System.Description}";
        new Delivery(parsed, terminal, folder).Deliver(result, headline);
    }
}
