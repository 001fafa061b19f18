using System.CommandLine;
using FastTrr.Cli.Commands.Options;
using FastTrr.Cli.Display;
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
    }

    public override void Execute(ParseResult parsed, Terminal terminal)
    {
        var study = parsed.LoadStudy(terminal).Study;

        terminal.Say($"{parsed.StudyName()}: a study of {study.System.Description}");
        Print(terminal, StudyExplanation.Of(study));
        terminal.Warn(study.Check());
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
