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
    /// <summary>With fewer bytes than this in use, too little can be freed to pay for a collection.</summary>
    private const long LargeHeap = 64_000_000;

    /// <summary>The tables of a result with error bars.</summary>
    public static readonly StoredTable[] EstimateTables = [ResponseTable.Stored, MomentTable.Stored];

    public static readonly StoredTable[] SpectrumTables = [SpectrumTable.Stored, SpectrumTable.ExactCurves];

    private static readonly StoredTable[] ResumableTables = [ResponseTable.Stored, SpectrumTable.Stored];

    /// <summary>A resumed run is not asked to replace anything, so it keeps up the CSV copies that it finds.</summary>
    private readonly bool writesCsv = parsed.WantsCsv()
        || (!parsed.Forces() && ResumableTables.Any(table => Authorship.IsOwn(folder[table.CsvName])));

    /// <summary>Refuses before the work what would be refused after it: files that stand in the way.</summary>
    public void CheckAhead(StoredTable[] tables, IEnumerable<string> observables) =>
        folder.CheckAhead(ResultNames.Of(tables, writesCsv, drawn: parsed.WantsFigures() ? observables : []));

    /// <summary>Stores a result, and prints its summary under a headline, and its warnings.</summary>
    public void Deliver(Result result, string headline)
    {
        var tables = ResultTables.Files(result, writesCsv);
        var figures = parsed.WantsFigures() ? ResponseFigure.Files(result) : [];
        var written = Store(tables.Concat(figures));

        Summary.Print(terminal, result, headline);
        ReportFiles(written);
        terminal.Warn(result.Warnings);
    }

    /// <summary>Stores a sweep, and prints its summary.</summary>
    public void Deliver(IReadOnlyList<SweepPoint> points, Study study, double skipUntil, bool isPartial)
    {
        var tables = SweepTable.Files(points, study, skipUntil, isPartial, writesCsv);
        var figures = parsed.WantsFigures() ? SweepFigure.Files(points) : [];
        var written = Store(tables.Concat(figures));

        Summary.Print(terminal, points);
        ReportFiles(written);
    }

    /// <summary>Stores a spectrum, and prints its summary under a headline, and its warnings.</summary>
    public void Deliver(Spectrum spectrum, string headline)
    {
        var figures = parsed.WantsFigures() ? SpectrumFigure.Files(spectrum) : [];
        var written = Store(SpectrumTable.Files(spectrum, writesCsv).Concat(figures));

        SpectrumSummary.Print(terminal, spectrum, headline);
        ReportFiles(written);
        terminal.Warn(spectrum.Warnings);
    }

    /// <summary>Stores the frequencies that are finished, without a word.</summary>
    public void Save(Spectrum soFar) => folder.Replace(SpectrumTable.Files(soFar, writesCsv));

    /// <summary>The runtime would hold on to what the work has left behind, and take more for the writing.</summary>
    private static void ReleaseMemory()
    {
        if (GC.GetTotalMemory(forceFullCollection: false) > LargeHeap)
        {
            GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive, blocking: true, compacting: true);
        }
    }

    private IReadOnlyList<string> Store(IEnumerable<OutputFile> files)
    {
        terminal.Heartbeat.Activity = "Writing the results";
        ReleaseMemory();
        return folder.Replace(files);
    }

    private void ReportFiles(IReadOnlyList<string> written)
    {
        terminal.Wrote(folder.Path, written);
        terminal.Removed(folder.Path, [.. folder.Removed]);
    }
}
