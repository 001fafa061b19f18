using System.CommandLine;
using FastTrr.Cli.Commands.Options;
using FastTrr.Cli.Display;
using FastTrr.Cli.Figures;
using FastTrr.Input;
using FastTrr.IO.Storage;
using FastTrr.IO.Text;

namespace FastTrr.Cli.Commands;

/// <summary><c>fasttrr plot</c>: from stored tables to figures.</summary>
internal sealed class PlotCommand : Verb
{
    public PlotCommand()
        : base("plot", "Redraw a folder's figures, or with -o compare several folders in one figure.")
    {
        Add(new Argument<string[]>("DIR") { Description = "Output folders.", Arity = ArgumentArity.OneOrMore });
        this.AddOption(
            "--output",
            "Draw one SVG file with a column for each folder and the estimators overlaid.",
            alias: "-o");
        this.AddOption("--observable", "With -o: which observable. Default: the first.");
        this.AddOption("--orders", "With -o: which orders, such as 2,3. Default: all.");
        Add(new Option<string[]>("--inset")
        {
            Description = "With -o, once for each column: a sweep's folder, a time up to which to zoom in, or 'none'.",
            HelpName = "value",
        });
    }

    public override void Execute(ParseResult parsed, Terminal terminal)
    {
        string[] folders = parsed.GetRequiredValue<string[]>("DIR");
        string[] insets = parsed.GetValue<string[]>("--inset") ?? [];
        string? path = parsed.Text("--output");
        if (path is not null)
        {
            Compare(folders, insets, parsed, path);
            terminal.Say($"Wrote {path}");
            return;
        }

        if (insets.Length > 0 || parsed.Text("--observable") is not null || parsed.Text("--orders") is not null)
        {
            throw InputException.Because($"--inset, --observable and --orders need -o FILE.svg");
        }

        foreach (string folder in folders)
        {
            Redraw(folder, terminal);
        }
    }

    private static void Redraw(string folder, Terminal terminal)
    {
        var figures = SweepTable.Stored.IsIn(folder)
            ? SweepFigure.Files(SweepTable.Read(folder))
            : ResponseFigure.Files(ResultTables.Read(folder, withState: false));
        using var output = new OutputFolder(folder);
        var written = output.Add(figures);
        terminal.Wrote(folder, written);
    }

    private static void Compare(string[] folders, string[] insets, ParseResult parsed, string path)
    {
        bool isSvgFile = path.EndsWith(".svg", StringComparison.OrdinalIgnoreCase) && !Directory.Exists(path);
        if (!isSvgFile || insets.Length > folders.Length)
        {
            throw InputException.Because(
                $"-o must name an .svg file, and there can be at most one --inset for each folder");
        }

        Result[] results = [.. folders.Select(folder => ResultTables.Read(folder, withState: false))];
        string observable = parsed.Text("--observable") ?? results[0].Responses[0].Observable;
        int[] orders = Orders(parsed, results[0]);
        foreach (var (folder, result) in folders.Zip(results))
        {
            RequireResponses(folder, result, observable, orders);
        }

        var columns = results.Select((result, i) => ColumnOf(result, insets.ElementAtOrDefault(i))).ToArray();
        StagedFiles.PrepareFor(path);
        StagedFiles.Write(path, stream => ComparisonFigure.Draw(stream, columns, observable, orders));
    }

    private static int[] Orders(ParseResult parsed, Result first)
    {
        var option = parsed.Value("--orders");
        return option is null
            ? [.. first.Responses.Select(response => response.Order).Distinct()]
            : [.. option.AsItems().Select(item => item.AsInt())];
    }

    private static void RequireResponses(string folder, Result result, string observable, int[] orders)
    {
        foreach (int order in orders)
        {
            if (!result.Responses.Any(response => response.Observable == observable && response.Order == order))
            {
                throw InputException.Because(
                    $"{folder} has no response of order {order} for {Spelling.Quote(observable)}");
            }
        }
    }

    private static ComparisonFigure.Column ColumnOf(Result result, string? inset)
    {
        if (inset is null or "none")
        {
            return new ComparisonFigure.Column(result);
        }

        // A folder whose name is a number is still a folder.
        if (Directory.Exists(inset) || !Numbers.TryParse(inset, decimalComma: false, out double time))
        {
            return new ComparisonFigure.Column(result, SweepTable.Read(inset));
        }

        bool showsAnInterval = time >= result.Times[1];
        if (!showsAnInterval)
        {
            throw InputException.Because($"--inset {inset}: the first output time after 0 is {result.Times[1]}");
        }

        return new ComparisonFigure.Column(result, ZoomUntil: time);
    }
}
