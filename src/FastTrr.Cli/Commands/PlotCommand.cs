using System.CommandLine;
using FastTrr.Cli.Commands.Options;
using FastTrr.Cli.Display;
using FastTrr.Cli.Figures;
using FastTrr.IO.Storage;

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
        this.AddFlag("--force", "Replace a file of the figure's name even if FastTrr did not draw it.");
    }

    public override void Execute(ParseResult parsed, Terminal terminal)
    {
        string[] folders = parsed.GetRequiredValue<string[]>("DIR");
        string[] insets = parsed.GetValue<string[]>("--inset") ?? [];
        string? path = parsed.Text("--output");
        terminal.Heartbeat.Activity = "Drawing";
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
            Redraw(folder, parsed, terminal);
        }
    }

    private static void Redraw(string folder, ParseResult parsed, Terminal terminal)
    {
        var figures = FiguresOf(folder);
        using var output = new OutputFolder(folder) { Overwrite = Overwrite.OwnFiles(parsed.Forces()) };
        var written = output.Add(figures);
        terminal.Wrote(folder, written);
    }

    private static IEnumerable<OutputFile> FiguresOf(string folder)
    {
        if (SweepTable.Stored.IsIn(folder))
        {
            return SweepFigure.Files(SweepTable.Read(folder));
        }

        return SpectrumTable.Stored.IsIn(folder)
            ? SpectrumFigure.Files(SpectrumTable.Read(folder))
            : ResponseFigure.Files(ResultTables.Read(folder, withState: false));
    }

    private static void Compare(string[] folders, string[] insets, ParseResult parsed, string path)
    {
        if (!Seal.IsFigure(path))
        {
            throw InputException.Because($"-o must name an .svg file");
        }

        int[]? orders = parsed.Value("--orders")?.AsItems().Select(item => item.AsInt()).ToArray();
        var comparison = new Comparison(folders, insets, parsed.Text("--observable"), orders);
        StagedFiles.Write(path, Overwrite.OwnFiles(parsed.Forces()), comparison.Draw);
    }
}
