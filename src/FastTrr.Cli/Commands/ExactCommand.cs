using System.CommandLine;
using FastTrr.Cli.Display;

namespace FastTrr.Cli.Commands;

internal sealed class ExactCommand : Verb
{
    public ExactCommand()
        : base("exact", "Solve the master equation for the true responses.")
    {
        AddOutput("The output folder. Default: results/NAME-exact.");
        AddStudy();
        AddFormats();
    }

    public override int Execute(ParseResult parsed, Terminal terminal)
    {
        var (study, name) = (LoadStudy(parsed, terminal).Study, parsed.GetRequiredValue<string>("STUDY"));
        using var folder = Claim(parsed, name, "-exact");
        Deliver(Simulation.Solve(study, terminal.AcceptInterrupts()), folder, parsed, terminal, $"{name}: exact responses of {study.System.Description}");
        return App.Done;
    }
}
