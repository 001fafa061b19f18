using System.CommandLine;
using FastTrr.Cli.Commands;
using FastTrr.Cli.Display;

namespace FastTrr.Cli;

/// <summary>The fasttrr command: its subcommands, and how their failures become messages and exit codes.</summary>
internal static class App
{
    public const int Done = 0, Failed = 1, BadInput = 2, Interrupted = 130;

    public static int Run(string[] arguments, Terminal terminal)
    {
        // What follows "--" in a submit belongs to sbatch.
        int own = arguments is ["submit", ..] && Array.IndexOf(arguments, "--") is >= 0 and int dashes ? dashes : arguments.Length;
        Verb[] verbs =
        [
            new RunCommand(), new ExactCommand(), new SweepCommand(), new PathsCommand(), new AnalyzeCommand(),
            new MergeCommand(), new SubmitCommand([.. arguments.Skip(own + 1)]), new PlotCommand(), new InitCommand(),
        ];
        var root = new Command("fasttrr", "Non-linear response functions with error bars, from the thermodynamic response relation.")
        {
            new System.CommandLine.Help.HelpOption(), new VersionOption(),
        };
        foreach (var verb in verbs)
        {
            verb.SetAction(parsed => verb.Execute(parsed, terminal));
            root.Add(verb);
        }

        try
        {
            var parsed = root.Parse(own == 0 ? ["--help"] : arguments[..own], new ParserConfiguration { ResponseFileTokenReplacer = null });
            terminal.IsQuiet = Verb.Check(parsed);
            int code = parsed.Invoke(new InvocationConfiguration { Output = terminal.Output, Error = terminal.Errors, EnableDefaultExceptionHandler = false });
            return code == Done && terminal.WasInterrupted ? Interrupted : code;
        }
        catch (Exception fault)
        {
            terminal.Error(fault switch
            {
                OperationCanceledException => "interrupted before there was anything to write",
                InputException or IOException or UnauthorizedAccessException => fault.Message,
                OutOfMemoryException => "out of memory; use fewer threads, intervals or observables",
                _ => $"internal failure, please report it: {fault}",
            });
            return fault switch { OperationCanceledException => Interrupted, InputException => BadInput, _ => Failed };
        }
    }
}
