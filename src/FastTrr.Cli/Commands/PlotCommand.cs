using System.CommandLine;
using FastTrr.Cli.Display;
using FastTrr.Cli.Figures;
using FastTrr.Input;
using FastTrr.IO.Storage;
using FastTrr.IO.Text;

namespace FastTrr.Cli.Commands;

internal sealed class PlotCommand : Verb
{
    public PlotCommand()
        : base("plot", "Redraw a folder's figures, or with -o compare several folders in one figure.")
    {
        Add(new Argument<string[]>("DIR") { Description = "Output folders.", Arity = ArgumentArity.OneOrMore });
        AddOption("--output", "Draw one SVG file with a column for each folder and the estimators overlaid.", required: false, "-o");
        AddOption("--observable", "With -o: which observable. Default: the first.");
        AddOption("--orders", "With -o: which orders, such as 2,3. Default: all.");
        Add(new Option<string[]>("--inset") { Description = "With -o, once for each column: a sweep's folder, a time up to which to zoom in, or 'none'.", HelpName = "value" });
    }

    public override int Execute(ParseResult parsed, Terminal terminal)
    {
        string[] folders = parsed.GetRequiredValue<string[]>("DIR"), insets = parsed.GetValue<string[]>("--inset") ?? [];
        if (parsed.GetValue<string>("--output") is { } path)
        {
            Compare(folders, insets, parsed, path);
            terminal.Say($"Wrote {path}");
            return App.Done;
        }

        if (insets.Length > 0 || (Value(parsed, "--observable") ?? Value(parsed, "--orders")) is not null)
        {
            throw InputException.Because($"--inset, --observable and --orders need -o FILE.svg");
        }

        foreach (string folder in folders)
        {
            var figures = File.Exists(Path.Join(folder, SweepTable.FileName)) ? SweepFigure.Files(SweepTable.Read(folder)) : ResponseFigure.Files(ResultTables.Read(folder, withState: false));
            using var output = new OutputFolder(folder);
            terminal.Wrote(folder, output.Add(figures));
        }

        return App.Done;
    }

    private static void Compare(string[] folders, string[] insets, ParseResult parsed, string path)
    {
        if (!path.EndsWith(".svg", StringComparison.OrdinalIgnoreCase) || Directory.Exists(path) || insets.Length > folders.Length)
        {
            throw InputException.Because($"-o must name an .svg file, and there can be at most one --inset for each folder");
        }

        Result[] results = [.. folders.Select(folder => ResultTables.Read(folder, withState: false))];
        string observable = parsed.GetValue<string>("--observable") ?? results[0].Responses[0].Observable;
        int[] orders = [.. Value(parsed, "--orders")?.AsItems().Select(item => item.AsInt()) ?? results[0].Responses.Select(response => response.Order).Distinct()];
        foreach (var (folder, result) in folders.Zip(results))
        {
            if (orders.Except(result.Responses.Where(response => response.Observable == observable).Select(response => response.Order)).ToArray() is [var lacking, ..])
            {
                throw InputException.Because($"{folder} has no response of order {lacking} for {Spelling.Quote(observable)}");
            }
        }

        ComparisonFigure.Column[] columns = [.. results.Select((result, i) => insets.ElementAtOrDefault(i) switch
        {
            null or "none" => new ComparisonFigure.Column(result),
            var text when !Directory.Exists(text) && Numbers.TryParse(text, decimalComma: false, out double time) => time >= result.Times[1]
                ? new ComparisonFigure.Column(result, ZoomUntil: time)
                : throw InputException.Because($"--inset {text}: the first output time after 0 is {result.Times[1]}"),
            var sweep => new ComparisonFigure.Column(result, SweepTable.Read(sweep)),
        })];
        OutputFolder.PrepareFor(path);
        StagedFiles.Write(path, stream => ComparisonFigure.Draw(stream, columns, observable, orders));
    }
}
