using System.CommandLine;
using FastTrr.Cli.Commands.Options;
using FastTrr.Cli.Display;
using FastTrr.IO.Experiments;
using FastTrr.IO.Studies;
using FastTrr.Systems;

namespace FastTrr.Cli.Commands;

/// <summary><c>fasttrr check</c>: shows how a file was understood, and writes nothing.</summary>
internal sealed class CheckCommand : Verb
{
    /// <summary>About a screenful of each table.</summary>
    private const int MostRows = 40;

    public CheckCommand()
        : base("check", "Show how a study or an experiment is understood.")
    {
        this.AddStudy();
        this.AddRunKeys(Experiment.RunKeys.Except(RunTable.Keys));
        Arguments[0].HelpName = "FILE";
        Arguments[0].Description = "A TOML study or experiment file, or the name of a built-in study.";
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
        RefuseOtherKeys(parsed, RunTable.Keys, "a study");
        var study = parsed.LoadStudy(terminal).Study;

        terminal.Say($"{parsed.StudyName()}: a study of {study.System.Description}");
        Print(terminal, StudyExplanation.Of(study));
        terminal.Warn(study.Check());
    }

    /// <summary>Reads all the data, since a fault may be in their last line.</summary>
    private static void CheckExperiment(ParseResult parsed, Terminal terminal)
    {
        RefuseOtherKeys(parsed, Experiment.RunKeys, "an experiment");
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

    private static void RefuseOtherKeys(ParseResult parsed, string[] keys, string kindOfFile)
    {
        if (parsed.RunKeyOverrides().Keys.Except(keys).FirstOrDefault() is string key)
        {
            throw InputException.Because($"--{key.Replace('_', '-')} does not apply to {kindOfFile}");
        }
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
