using System.CommandLine;
using FastTrr.IO.Storage;

namespace FastTrr.Cli.Commands.Options;

/// <summary>Options for where the results go, and in which forms.</summary>
internal static class OutputOptions
{
    public static void AddOutput(
        this Command command,
        string help = "The output folder. Default: results/NAME.",
        bool required = false)
    {
        command.AddOption("--output", help, required, alias: "-o");
        command.AddFlag("--force", "Replace earlier results and other files in the way, but never an input.");
    }

    public static void AddFormats(this Command command)
    {
        command.AddFlag("--csv", "Write the tables as CSV too.");
        command.AddFlag("--no-plot", "Draw no figures.");
    }

    public static bool Forces(this ParseResult parsed) => parsed.Flag("--force");

    public static bool WantsCsv(this ParseResult parsed) => parsed.Flag("--csv");

    public static bool WantsFigures(this ParseResult parsed) => !parsed.Flag("--no-plot");

    /// <summary>The folder that -o names. By default it is results/NAME, after the input file.</summary>
    public static string OutputFolderFor(this ParseResult parsed, string input, string suffix = "") =>
        parsed.Text("--output") ?? Path.Join("results", Path.GetFileNameWithoutExtension(input) + suffix);

    /// <summary>Takes a folder. Without --force it must hold no results.</summary>
    public static OutputFolder Claim(this ParseResult parsed, string folder) =>
        parsed.Claim(folder, mayHoldResults: false, "use --force to replace them");

    /// <summary>The same, if another option may allow results too.</summary>
    public static OutputFolder Claim(this ParseResult parsed, string folder, bool mayHoldResults, string remedy) =>
        OutputFolder.Claim(folder, Overwrite.OwnFiles(parsed.Forces()), mayHoldResults || parsed.Forces(), remedy);
}
