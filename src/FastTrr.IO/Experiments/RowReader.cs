using System.Runtime.CompilerServices;
using FastTrr.IO.Tables;
using FastTrr.Recorded;

namespace FastTrr.IO.Experiments;

/// <summary>Streams one table's rows to a sink, with V, h and O computed from the columns.</summary>
internal sealed class RowReader(TableReader table, DataFile file, DataColumns columns, RowClock clock, RowValues values)
{
    private const int RowsPerReport = 1 << 16;

    /// <summary>After a complaint, so many more rows are searched for its cause.</summary>
    private const int RowsSearched = 1_000_000;

    /// <summary>
    /// The share by which a row's ε may differ from its file's, so that a column may be in single precision.
    /// </summary>
    private const double EpsilonTolerance = 1e-6;

    private readonly CurrentRow current = new(table);
    private readonly int? trajectoryColumn = columns.Trajectory;
    private readonly int? epsilonColumn = columns.Epsilon;

    /// <summary>Gives the sink every row. False as soon as the sink says so.</summary>
    /// <param name="fileIndex">The file's position among the experiment's files.</param>
    /// <param name="sink">Takes the rows.</param>
    /// <param name="report">Is told which lines were read.</param>
    /// <param name="showProgress">Is called now and then, once the report is up to date.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Feed(int fileIndex, IRowSink sink, FileReport report, Action showProgress)
    {
        var row = new Row { Epsilon = file.Epsilon ?? 0, Trajectory = file.Id, Observables = values.Observables };
        long rows = 0;
        while (current.MoveNext())
        {
            values.Compute();
            row.Place = new Place(fileIndex, table.Line);
            row.Potential = values.Potential;
            row.Drive = values.Drive;
            Locate(ref row);
            if (rows % RowsPerReport == 0)
            {
                report.Reach(table.Line, rows);
                showProgress();
            }

            if (!Add(sink, row))
            {
                return false;
            }

            rows++;
        }

        report.Reach(row.Place.Line, rows);
        return true;
    }

    /// <summary>Reads which setup, trajectory and time the table's current row belongs to.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Locate(ref Row row)
    {
        if (trajectoryColumn is int ids)
        {
            row.Trajectory = current.Id(ids);
        }

        if (epsilonColumn is int column)
        {
            row.Epsilon = ReadEpsilon(column);
        }

        row.Time = clock.TimeOf(row);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double ReadEpsilon(int column)
    {
        double epsilon = current.Number(column);
        if (file.Epsilon is double stated && Math.Abs(epsilon - stated) > EpsilonTolerance * Math.Abs(epsilon))
        {
            throw Contradicts(epsilon, stated);
        }

        return epsilon;
    }

    /// <summary>Puts the file and line on the sink's complaints.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool Add(IRowSink sink, in Row row)
    {
        try
        {
            return sink.Add(row);
        }
        catch (InputException fault)
        {
            var complaint = table.Fault($"{fault.Message}");
            throw FindEarlierRow(row) ?? complaint;
        }
    }

    /// <summary>Rows that are out of order look at first like rows that are missing. Null if none is found.</summary>
    private InputException? FindEarlierRow(in Row refused)
    {
        Row row = refused;
        try
        {
            for (int count = 0; trajectoryColumn is not null && count < RowsSearched && table.MoveNext(); count++)
            {
                Locate(ref row);
                if (row.Trajectory == refused.Trajectory && row.Epsilon == refused.Epsilon && row.Time < refused.Time)
                {
                    return OutOfOrder(row.Time, refused);
                }
            }
        }
        catch (InputException)
        {
            // The first fault is the one to report.
        }

        return null;
    }

    private InputException OutOfOrder(double time, in Row later) => table.Fault(
        $"time runs backwards, from {later.Time:g8} in line {later.Place.Line} to {time:g8}. Sort the rows by time");

    private InputException Contradicts(double epsilon, double stated) =>
        table.Fault($"this row has ε = {epsilon}, but data.files or the file's folder gives {stated}");
}
