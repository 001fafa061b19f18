using System.CommandLine;
using FastTrr.Cli.Commands.Options;
using FastTrr.Cli.Display;
using FastTrr.IO.Storage;
using FastTrr.Running;
using static System.FormattableString;

namespace FastTrr.Cli.Commands;

/// <summary><c>fasttrr paths</c>: from a study to a file of its trajectories.</summary>
internal sealed class PathsCommand : Verb
{
    public PathsCommand()
        : base("paths", "Write simulated trajectories of every setup.")
    {
        this.AddOutput("The file to write, ending in .csv or .parquet.", required: true);
        this.AddStudy(exceptKeys: ["target_error"]);
        this.AddMachine();
        this.AddFlag(
            "--jumps",
            "Write a row for each jump, and for the start and the end, instead of each output time.");
        this.AddFlag("--coordinates", "Add a column for every coordinate or spin.");
    }

    public override void Execute(ParseResult parsed, Terminal terminal)
    {
        string path = parsed.RequiredText("--output");
        CheckOptions(parsed, path);

        var source = parsed.LoadStudy(terminal);
        var locator = source.Document.Locator;
        var runner = locator.Guard(() => new Runner(source.Study, parsed.Machine()));
        var file = locator.Guard(() => new PathsFile(runner, parsed.Flag("--jumps"), parsed.Flag("--coordinates")));
        var overwrite = Overwrite.Nothing(parsed.Forces());
        terminal.Warn(source.Study.Check());

        var meter = new Meter(terminal, "samples");
        var cancellation = terminal.AcceptInterrupts();
        bool asCsv = Ending(path) == ".csv";
        long rows = meter.While(from: 0, to: source.Study.Settings.Samples, () =>
        {
            StagedFiles.Write(path, overwrite, stream => file.Write(stream, asCsv, meter, cancellation));
            return file.Rows;
        });
        terminal.Say(Invariant($"Wrote {rows:N0} rows to {path}"));
    }

    private static string Ending(string path) => Path.GetExtension(path).ToLowerInvariant();

    private static void CheckOptions(ParseResult parsed, string path)
    {
        if (Ending(path) is not (".csv" or ".parquet"))
        {
            throw InputException.Because($"{path}: the file's name must end in .csv or .parquet");
        }

        if (parsed.Text("--samples") is null)
        {
            throw InputException.Because($"paths needs --samples, since a study's own number would fill the disk");
        }
    }
}
