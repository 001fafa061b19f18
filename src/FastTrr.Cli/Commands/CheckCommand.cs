using System.CommandLine;
using FastTrr.Cli.Commands.Options;
using FastTrr.Cli.Display;
using FastTrr.Input;
using FastTrr.IO.Experiments;
using FastTrr.IO.Studies;
using FastTrr.Systems;

namespace FastTrr.Cli.Commands;

/// <summary><c>fasttrr check</c>: shows how a file was understood, and writes nothing.</summary>
internal sealed class CheckCommand : Verb
{
    /// <summary>About a screenful of each table.</summary>
    private const int MostRows = 40;

    private static readonly Finding NoEnd = new(
        "The study has no run.end, so only 'fasttrr spectrum' can use it, and its protocol was not read.",
        Remedy: "For any other command, set run.end.");

    public CheckCommand()
        : base("check", "Show how a study or an experiment is understood.")
    {
        this.AddStudyOrExperiment();
    }

    public override void Execute(ParseResult parsed, Terminal terminal)
    {
        if (Experiment.IsIn(parsed.StudyName()))
        {
            CheckExperiment(parsed, terminal);
        }
        else
        {
            CheckStudy(parsed, terminal);
        }
    }

    private static void CheckStudy(ParseResult parsed, Terminal terminal)
    {
        parsed.RefuseOtherKeys(RunTable.Keys, "a study");
        var source = parsed.LoadStudy(terminal, DriveNeed.Optional);
        var study = source.Study;

        terminal.Say($"{parsed.StudyName()}: a study of {study.System.Description}");
        Print(terminal, source.HasDrive ? StudyExplanation.Of(study) : study.System.Explain(study));
        terminal.Warn(source.HasDrive ? study.Check() : [NoEnd, .. study.Check()]);
    }

    /// <summary>Reads all the data, since a fault may be in their last line.</summary>
    private static void CheckExperiment(ParseResult parsed, Terminal terminal)
    {
        parsed.RefuseOtherKeys(Experiment.RunKeys, "an experiment");
        var experiment = new Experiment(parsed.StudyName(), parsed.RunKeyOverrides());
        var meter = new Meter(terminal, "rows");
        var cancellation = terminal.AcceptInterrupts();

        terminal.Say($"{parsed.StudyName()}: an experiment");
        Result result;
        try
        {
            result = meter.While(from: 0, to: null, () => experiment.Analyze(meter, cancellation));
        }
        finally
        {
            // What was understood up to a fault helps to find its cause.
            Print(terminal, experiment.ExplainFiles());
        }

        Print(terminal, experiment.Explain(result));
        terminal.Warn(result.Warnings);
    }

    private static void Print(Terminal terminal, IEnumerable<Passage> passages)
    {
        foreach (Passage passage in passages)
        {
            terminal.Say(passage.Text);
            if (passage.Headings.Length == 0)
            {
                continue;
            }

            string[][] rows = [.. passage.Rows.Take(MostRows + 1)];
            if (rows.Length > MostRows)
            {
                rows[^1] = [.. passage.Headings.Select(_ => "…")];
            }

            terminal.Table(passage.Headings, rows, passage.TextColumns);
        }
    }
}
