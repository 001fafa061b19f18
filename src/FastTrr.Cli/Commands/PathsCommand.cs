using System.CommandLine;
using FastTrr.Cli.Display;
using FastTrr.IO.Storage;
using FastTrr.Running;

namespace FastTrr.Cli.Commands;

internal sealed class PathsCommand : Verb
{
    public PathsCommand()
        : base("paths", "Write simulated trajectories of every setup.")
    {
        AddOutput("The file to write, ending in .csv or .parquet.", required: true);
        AddStudy("target_error");
        AddMachine();
        AddFlag("--jumps", "Write a row for each jump, and for the start and the end, instead of each output time.");
    }

    public override int Execute(ParseResult parsed, Terminal terminal)
    {
        string path = parsed.GetRequiredValue<string>("--output"), ending = Path.GetExtension(path).ToLowerInvariant();
        FormattableString? fault = ending is not (".csv" or ".parquet") ? $"{path}: the file's name must end in .csv or .parquet"
            : Value(parsed, "--samples") is null ? $"paths needs --samples, since a study's own number would fill the disk"
            : Directory.Exists(path) ? $"{path}: is a folder"
            : File.Exists(path) && !parsed.GetValue<bool>("--force") ? $"{path} exists; use --force to replace it"
            : (FormattableString?)null;
        var source = fault is null ? LoadStudy(parsed, terminal) : throw InputException.Because(fault);
        var file = source.Document.Locator.Guard(() => new PathsFile(new Runner(source.Study, Machine(parsed)), parsed.GetValue<bool>("--jumps")));
        OutputFolder.PrepareFor(path);
        terminal.Warn([.. source.Study.Check().Select(finding => finding.ToString())]);

        var (meter, cancellation) = (new Meter(terminal, "samples"), terminal.AcceptInterrupts());
        long rows = meter.While(0, source.Study.Settings.Samples, () =>
        {
            StagedFiles.Write(path, stream => file.Write(stream, ending == ".csv", meter, cancellation));
            return file.Rows;
        });
        terminal.Say(FormattableString.Invariant($"Wrote {rows:N0} rows to {path}"));
        return App.Done;
    }
}
