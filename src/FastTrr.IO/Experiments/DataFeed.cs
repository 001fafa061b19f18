using FastTrr.IO.Experiments.Wide;
using FastTrr.IO.Tables;
using FastTrr.Recorded;

namespace FastTrr.IO.Experiments;

/// <summary>Reads an experiment's data files in turn, and keeps a report of how each was understood.</summary>
internal sealed class DataFeed(List<DataFile> files, DataKeys keys, RowFormulas formulas, List<string> notices)
{
    private readonly DataOpener opener = new(keys, formulas.Variables, notices);
    private readonly Dictionary<(double Epsilon, long Id), long> firstTimestamps = [];
    private readonly List<FileReport> reports = [];

    /// <summary>Whether a file turned out to interleave traces that are to be cut into windows.</summary>
    private bool sortsTraces;
    private long rowsOfEarlierFiles;

    public int Files => files.Count;

    /// <summary>Of the files that have been opened so far.</summary>
    public IReadOnlyList<FileReport> Reports => reports;

    public UnitAgreement Units { get; } = new(notices);

    public long Rows => reports.Sum(report => report.Rows);

    public string Describe(Place place) => $"{reports[place.File].Name}:{place.Line}";

    /// <summary>
    /// Storage for large sums, which keeps the memory of arrays flat and costs up to a third of their speed.
    /// Null for tables, which keep their speed.
    /// </summary>
    public Stream? OpenScratch() => opener.HasOpenedArray ? ScratchFile.Open() : null;

    /// <summary>Reads all files from their start. False if they must be read again, into a fresh sink.</summary>
    /// <param name="sink">Takes the rows.</param>
    /// <param name="showProgress">Is told now and then how many rows have been read.</param>
    public bool Feed(IRowSink sink, Action<long> showProgress)
    {
        reports.Clear();
        rowsOfEarlierFiles = 0;
        var counter = new TrajectoryCounter();
        bool mayInterleave = keys.HasWindow && (keys.Trajectory is not null || keys.TrajectoriesIn is not null);
        for (int index = 0; index < files.Count; index++)
        {
            if (sortsTraces)
            {
                void FeedAgain(IRowSink sorter) => FeedFile(index, sorter, new TrajectoryCounter(), showProgress);
                new TraceSorter(sink, FeedAgain, Describe).Feed();
            }
            else if (!FeedFile(index, mayInterleave ? TraceSorter.Watching(sink) : sink, counter, showProgress))
            {
                sortsTraces = mayInterleave;
                return false;
            }

            rowsOfEarlierFiles += reports[index].Rows;
        }

        if (rowsOfEarlierFiles == 0)
        {
            throw InputException.Because($"{reports[0].Name}: has no rows");
        }

        return true;
    }

    private bool FeedFile(int index, IRowSink sink, TrajectoryCounter counter, Action<long> showProgress)
    {
        DataFile file = files[index];
        using var table = opener.Open(file, counter);
        var columns = new DataColumns(table, file, keys, formulas, notices);
        if (files.Count == 1 && !keys.HasWindow && columns.Epsilon is null)
        {
            columns.QuestionLoneTrajectory();
        }

        var clock = new RowClock(table, columns.Time, keys.TimeStep, firstTimestamps, notices);
        var report = new FileReport(table, file, columns, clock, formulas.Variables);
        reports.RemoveRange(index, reports.Count - index);
        reports.Add(report);
        Units.Add(report);

        var reader = new RowReader(table, file, columns, clock, new RowValues(formulas, table, columns.Variables));
        if (!reader.Feed(index, sink, report, () => showProgress(rowsOfEarlierFiles + report.Rows)))
        {
            return false;
        }

        CheckEnd((table as WideTable)?.Source ?? table, report);
        return true;
    }

    private void CheckEnd(TableReader table, FileReport report)
    {
        // Programs that write a table in parts leave some of them empty.
        if (report.Rows == 0 && table is not ParquetTable)
        {
            throw InputException.Because($"{table.Name}: has no rows");
        }

        if (report.Rows == 0)
        {
            notices.Add($"{table.Name}: has no rows, and was skipped.");
        }

        if (table is TextTable { IsUnterminated: true })
        {
            notices.Add(
                $"{table.Name}:{table.Line}: the last line has no line break. It was used, but may have been cut off.");
        }
    }
}
