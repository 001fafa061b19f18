using System.CommandLine;
using System.Text;
using FastTrr.Cli.Display;
using FastTrr.Input;
using FastTrr.IO.Storage;
using FastTrr.IO.Studies;

namespace FastTrr.Cli.Commands;

internal sealed class InitCommand : Verb
{
    public InitCommand()
        : base("init", "Write a commented study file to start from, or list them.")
    {
        Add(new Argument<string>("NAME") { Description = "A built-in study.", Arity = ArgumentArity.ZeroOrOne });
        AddOutput("The file to write. Default: NAME.toml.");
    }

    public override int Execute(ParseResult parsed, Terminal terminal)
    {
        if (parsed.GetValue<string>("NAME") is not { } name)
        {
            terminal.Table(["study", "what it is"], BuiltInStudies.Names.Select(known => (string[])[known, BuiltInStudies.Text(known)!.Split('\n')[0].TrimStart('#', ' ')]), textColumns: 2);
            return App.Done;
        }

        string text = BuiltInStudies.Text(name) ?? throw InputException.Because($"there is no built-in study {Spelling.Quote(name)}{Spelling.Hint(name, BuiltInStudies.Names)}");
        string path = parsed.GetValue<string>("--output") ?? $"{name}.toml";
        if (Directory.Exists(path) || (File.Exists(path) && !parsed.GetValue<bool>("--force")))
        {
            throw InputException.Because($"{path} exists; name another file with -o, or use --force to replace it");
        }

        OutputFolder.PrepareFor(path);
        StagedFiles.Write(path, stream => stream.Write(Encoding.UTF8.GetBytes(text)));
        terminal.Say($"Wrote {path}. Run it with: fasttrr run {path}");
        return App.Done;
    }
}
