using System.CommandLine;
using FastTrr.Cli.Commands.Options;
using FastTrr.Cli.Display;
using FastTrr.Cli.Figures;
using FastTrr.IO.Storage;
using FastTrr.Running;

namespace FastTrr.Cli.Commands;

/// <summary>The last step of a command: it stores the tables and figures, and prints a summary.</summary>
internal sealed class Delivery(ParseResult parsed, Terminal terminal, OutputFolder folder)
{
    /// <summary>Stores a result, and prints its summary and warnings.</summary>
    /// <param name="result">What was found.</param>
    /// <param name="headline">Stands above the summary.</param>
    /// <param name="alreadyWritten">The name of a file of the result that is in place, if there is one.</param>
    public void Deliver(Result result, string headline, string? alreadyWritten = null)
    {
        // A resumed run is not asked to replace anything, so it keeps up the CSV copies that it finds.
        bool keepsUpCsv = !parsed.Forces() && folder.Holds(ResponseTable.Stored.CsvName);
        var tables = ResultTables.Files(result, csv: parsed.WantsCsv() || keepsUpCsv);
        var figures = parsed.WantsFigures() ? ResponseFigure.Files(result) : [];
        var written = folder.Replace(tables.Concat(figures), alreadyWritten);

        Summary.Print(terminal, result, headline);
        terminal.Wrote(folder.Path, written);
        terminal.Warn(result.Warnings);
    }

    /// <summary>Stores a sweep, and prints its summary.</summary>
    public void Deliver(IReadOnlyList<SweepPoint> points, Study study, double skipUntil, bool isPartial)
    {
        var tables = SweepTable.Files(points, study, skipUntil, isPartial, csv: parsed.WantsCsv());
        var figures = parsed.WantsFigures() ? SweepFigure.Files(points) : [];
        var written = folder.Replace(tables.Concat(figures));

        Summary.Print(terminal, points);
        terminal.Wrote(folder.Path, written);
    }
}
