using System.CommandLine;
using System.Text;
using FastTrr.Cli.Commands.Options;
using FastTrr.Cli.Display;
using FastTrr.Input;
using FastTrr.IO.Storage;
using FastTrr.IO.Studies;

namespace FastTrr.Cli.Commands;

/// <summary><c>fasttrr init</c>: copies a built-in study to a file, or lists them all.</summary>
internal sealed class InitCommand : Verb
{
    public InitCommand()
        : base("init", "Write a commented study file to start from, or list them.")
    {
        Add(new Argument<string>("NAME") { Description = "A built-in study.", Arity = ArgumentArity.ZeroOrOne });
        this.AddOutput("The file to write. Default: NAME.toml.");
    }

    public override void Execute(ParseResult parsed, Terminal terminal)
    {
        string? name = parsed.Text("NAME");
        if (name is null)
        {
            var rows = BuiltInStudies.Names.Select(study => new[] { study, OpeningComment(study) });
            terminal.Table(["study", "what it is"], rows, textColumns: 2);
            return;
        }

        string text = TextOf(name);
        string path = parsed.Text("--output") ?? $"{name}.toml";
        byte[] content = Encoding.UTF8.GetBytes(text);
        StagedFiles.Write(path, Overwrite.Nothing(parsed.Forces()), stream => stream.Write(content));
        terminal.Say($"Wrote {path}. Run it with: fasttrr run {path}");
    }

    private static string TextOf(string name) => BuiltInStudies.Text(name) ?? throw InputException.Because(
        $"there is no built-in study {Spelling.Quote(name)}{Spelling.Hint(name, BuiltInStudies.Names)}");

    private static string OpeningComment(string name)
    {
        string firstLine = TextOf(name).Split('\n')[0];
        return firstLine.TrimStart('#', ' ');
    }
}
