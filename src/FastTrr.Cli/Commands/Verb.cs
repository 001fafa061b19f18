using System.CommandLine;
using FastTrr.Cli.Display;
using FastTrr.Input;
using FastTrr.IO.Storage;
using FastTrr.IO.Studies;
using FastTrr.IO.Toml;

namespace FastTrr.Cli.Commands;

/// <summary>
/// A subcommand, with the options that several share. Every value is taken as text and parsed as a
/// study file's would be, so that numbers mean the same in both places and in every locale.
/// </summary>
internal abstract class Verb : Command
{
    private static readonly Dictionary<string, string> Help = new()
    {
        ["end"] = "The last output time.",
        ["intervals"] = "The number of intervals between output times.",
        ["order"] = "The highest n of χₙ.",
        ["epsilon"] = "The spacing ε of the setups.",
        ["accuracy"] = "The accuracy of the finite differences: 2 or 4.",
        ["samples"] = "The number of samples, such as 1e8.",
        ["seed"] = "Any 64-bit value.",
        ["estimators"] = "Of trr, conventional and, for a model, path_weight, with commas between.",
        ["coupling"] = "common or independent random numbers for the setups.",
        ["time_step"] = "Use the fixed-step scheme with this step.",
        ["target_error"] = "Stop once every standard error is below this.",
    };

    private string[] runKeys = [];

    protected Verb(string name, string description)
        : base(name, description) => AddFlag("--quiet", "Print only warnings and errors.");

    /// <summary>Throws for a command line that cannot be understood. Returns whether it asks for quiet.</summary>
    public static bool Check(ParseResult parsed)
    {
        // The parser would take a mistyped option for a file name.
        var command = parsed.CommandResult.Command;
        var strays = parsed.UnmatchedTokens.Concat(command.Arguments.SelectMany(argument => parsed.GetResult(argument)?.Tokens ?? []).Select(token => token.Value));
        if (command is Verb && strays.FirstOrDefault(token => token.StartsWith("--", StringComparison.Ordinal)) is { } option && parsed.Action is not System.CommandLine.Help.HelpAction)
        {
            throw InputException.Because($"unknown option {Spelling.Quote(option)}{Spelling.Hint(option, command.Options.Select(known => known.Name))}");
        }

        return parsed.Errors switch
        {
            [] => command is Verb && parsed.GetValue<bool>("--quiet"),
            _ when command is not Verb && parsed.UnmatchedTokens is [var word, ..] =>
                throw InputException.Because($"unknown command {Spelling.Quote(word)}{Spelling.Hint(word, command.Subcommands.Select(known => known.Name))}"),
            [var first, ..] => throw InputException.Because($"{first.Message} See 'fasttrr {(command is Verb ? command.Name + " " : "")}--help'."),
        };
    }

    public abstract int Execute(ParseResult parsed, Terminal terminal);

    protected static Node? Value(ParseResult parsed, string option) => parsed.GetValue<string>(option) is { } text ? new Node(text, option, option) : null;

    protected static RunOptions Machine(ParseResult parsed, IProgress<long>? progress = null) =>
        new() { Threads = Value(parsed, "--threads")?.AsInt(), VectorWidth = Value(parsed, "--vector-width")?.AsInt(), Progress = progress };

    /// <summary>Claims the output folder. By default it is results/NAME, after the input file.</summary>
    protected static OutputFolder Claim(ParseResult parsed, string input, string suffix = "", bool mayHoldResults = false, string remedy = "use --force to replace them") => OutputFolder.Claim(
        parsed.GetValue<string>("--output") ?? Path.Join("results", Path.GetFileNameWithoutExtension(input) + suffix), mayHoldResults || parsed.GetValue<bool>("--force"), remedy);

    /// <summary>Writes a result's tables and figures, and prints its summary and warnings.</summary>
    protected static void Deliver(Result result, OutputFolder folder, ParseResult parsed, Terminal terminal, string headline, string? isWritten = null)
    {
        // A resumed run is not asked to replace anything, so it keeps up the CSV copies that it finds.
        bool csv = parsed.GetValue<bool>("--csv") || (!parsed.GetValue<bool>("--force") && File.Exists(folder["responses.csv"]));
        var files = ResultTables.Files(result, csv);
        var written = folder.Replace(parsed.GetValue<bool>("--no-plot") ? files : files.Concat(Figures.ResponseFigure.Files(result)), isWritten);
        Summary.Print(terminal, result, headline);
        terminal.Wrote(folder.Path, written);
        terminal.Warn(result.Warnings);
    }

    protected void AddOption(string name, string help, bool required = false, params string[] aliases) =>
        Add(new Option<string>(name, aliases) { Description = help, Required = required, HelpName = "value" });

    protected void AddFlag(string name, string help) => Add(new Option<bool>(name) { Description = help, Arity = ArgumentArity.Zero });

    protected void AddStudy(params string[] exceptKeys)
    {
        Add(new Argument<string>("STUDY") { Description = "A TOML study file, or the name of a built-in study." });
        AddRunKeys([.. RunTable.Keys.Except(exceptKeys)]);
    }

    protected void AddRunKeys(string[] keys) => Array.ForEach(runKeys = keys, key => AddOption(OptionFor(key), Help[key]));

    protected void AddMachine()
    {
        AddOption("--threads", "The number of threads. Default: all granted processors.");
        AddOption("--vector-width", "128, 256 or 512 bits. Default: the widest available.");
    }

    protected void AddOutput(string help = "The output folder. Default: results/NAME.", bool required = false)
    {
        AddOption("--output", help, required, "-o");
        AddFlag("--force", "Replace existing results.");
    }

    protected void AddFormats()
    {
        AddFlag("--csv", "Write the tables as CSV too.");
        AddFlag("--no-plot", "Draw no figures.");
    }

    /// <summary>The keys of <c>[run]</c> that were given as options.</summary>
    protected Dictionary<string, string> Overrides(ParseResult parsed) =>
        runKeys.Where(key => parsed.GetValue<string>(OptionFor(key)) is not null).ToDictionary(key => key, key => parsed.GetRequiredValue<string>(OptionFor(key)));

    protected StudySource LoadStudy(ParseResult parsed, Terminal terminal)
    {
        var source = StudySource.Load(parsed.GetRequiredValue<string>("STUDY"), Overrides(parsed));
        source.Document.Notices.ForEach(terminal.Note);
        return source;
    }

    private static string OptionFor(string key) => "--" + key.Replace('_', '-');
}
