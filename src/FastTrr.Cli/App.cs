using System.CommandLine;
using System.CommandLine.Help;
using FastTrr.Cli.Commands;
using FastTrr.Cli.Display;
using FastTrr.IO.Text;

namespace FastTrr.Cli;

/// <summary>The fasttrr command: its subcommands, and how their failures become messages and exit codes.</summary>
internal static class App
{
    public const int Done = 0;
    public const int Failed = 1;
    public const int BadInput = 2;

    /// <summary>What a shell reports for a program that Ctrl-C has ended.</summary>
    public const int Interrupted = 130;

    private const string Description =
        "Non-linear response functions with error bars, from the thermodynamic response relation.";

    /// <summary>Returns the exit code.</summary>
    public static int Run(string[] arguments, Terminal terminal)
    {
        var (own, forSbatch) = SplitOffSbatchArguments(arguments);
        var root = CreateRoot(forSbatch, terminal);
        try
        {
            using var inputs = Inputs.Apart();
            int code = terminal.Heartbeat.During(() => Invoke(root, own.Length > 0 ? own : ["--help"], terminal));
            return code == Done && terminal.WasInterrupted ? Interrupted : code;
        }
        catch (Exception fault)
        {
            terminal.Error(MessageFor(fault));
            return ExitCodeFor(fault);
        }
    }

    /// <summary>What follows "--" in a submit belongs to sbatch.</summary>
    private static (string[] Own, string[] ForSbatch) SplitOffSbatchArguments(string[] arguments)
    {
        int dashes = Array.IndexOf(arguments, "--");
        if (dashes < 0 || arguments[0] != "submit")
        {
            return (arguments, []);
        }

        return (arguments[..dashes], arguments[(dashes + 1)..]);
    }

    private static Command CreateRoot(string[] sbatchArguments, Terminal terminal)
    {
        Verb[] verbs =
        [
            new CheckCommand(),
            new RunCommand(),
            new ExactCommand(),
            new SpectrumCommand(),
            new SweepCommand(),
            new PathsCommand(),
            new AnalyzeCommand(),
            new MergeCommand(),
            new SubmitCommand(sbatchArguments),
            new PlotCommand(),
            new InitCommand(),
        ];
        var root = new Command("fasttrr", Description) { new HelpOption(), new VersionOption() };
        foreach (var verb in verbs)
        {
            verb.SetAction(parsed => verb.Execute(parsed, terminal));
            root.Add(verb);
        }

        return root;
    }

    private static int Invoke(Command root, string[] arguments, Terminal terminal)
    {
        // A name that starts with @ is a name like any other, not a file of further arguments.
        var parsed = root.Parse(arguments, new ParserConfiguration { ResponseFileTokenReplacer = null });
        Usage.Check(parsed);
        terminal.IsQuiet = Verb.AsksForQuiet(parsed);
        return parsed.Invoke(new InvocationConfiguration
        {
            Output = terminal.Output,
            Error = terminal.Errors,
            EnableDefaultExceptionHandler = false,
        });
    }

    private static string MessageFor(Exception fault) => fault switch
    {
        OperationCanceledException => "interrupted before there was anything to write",
        InputException or IOException or UnauthorizedAccessException => fault.Message,
        OutOfMemoryException => "out of memory; use fewer threads, intervals or observables",
        _ => $"internal failure, please report it: {fault}",
    };

    private static int ExitCodeFor(Exception fault) => fault switch
    {
        OperationCanceledException => Interrupted,
        InputException => BadInput,
        _ => Failed,
    };
}
