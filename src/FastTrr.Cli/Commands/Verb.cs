using System.CommandLine;
using FastTrr.Cli.Commands.Options;
using FastTrr.Cli.Display;

namespace FastTrr.Cli.Commands;

/// <summary>
/// A subcommand. Its constructor lists its options, and <see cref="Execute"/> hands them to the library and prints.
/// </summary>
internal abstract class Verb : Command
{
    protected Verb(string name, string description)
        : base(name, description)
    {
        this.AddFlag("--quiet", "Print only warnings and errors.");
    }

    public static bool AsksForQuiet(ParseResult parsed) =>
        parsed.CommandResult.Command is Verb && parsed.Flag("--quiet");

    /// <summary>Does the command's work. It fails by throwing, and <see cref="App"/> chooses the exit code.</summary>
    public abstract void Execute(ParseResult parsed, Terminal terminal);
}
