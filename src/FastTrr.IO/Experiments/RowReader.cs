using System.Runtime.CompilerServices;
using FastTrr.Input;
using FastTrr.IO.Tables;
using FastTrr.IO.Toml;
using FastTrr.Recorded;

namespace FastTrr.IO.Experiments;

/// <summary>Streams a data file's rows to a sink, with V, h and O computed from the columns.</summary>
internal sealed class RowReader
{
    private const int RowsPerReport = 1 << 16;

    /// <summary>
    /// The share by which a row's ε may differ from its file's, so that a column may be in single precision.
    /// </summary>
    private const double EpsilonTolerance = 1e-6;

    private readonly RowFormulas formulas;
    private readonly DataColumns columns;
    private readonly double timeStep;

    public RowReader(KeySet data, RowFormulas formulas)
    {
        this.formulas = formulas;
        columns = new DataColumns(data);
        timeStep = data["time_step"]?.AsNumber() ?? 1;
        Require.Positive("data.time_step", timeStep);
    }

    /// <summary>Gives the sink every row of a file. False as soon as the sink says so.</summary>
    /// <param name="file">The file.</param>
    /// <param name="fileIndex">Its position among the experiment's files.</param>
    /// <param name="sink">Takes the rows.</param>
    /// <param name="notices">Takes remarks on the file.</param>
    /// <param name="countRows">Is told now and then how many more rows were read.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Feed(DataFile file, int fileIndex, IRowSink sink, List<string> notices, Action<int> countRows)
    {
        using var table = columns.Open(file.Path, formulas.Variables, notices);
        int timeColumn = columns.FindTime(table);
        int? trajectoryColumn = columns.FindTrajectory(table);
        int? epsilonColumn = columns.FindEpsilon(table, file);
        var values = new RowValues(formulas, table);
        NoteColumnNamedPi(table, notices);

        var row = new Row { Epsilon = file.Epsilon ?? 0, Trajectory = file.Id, Observables = values.Observables };
        long rows = 0;
        while (table.MoveNext())
        {
            values.Compute();
            row.Place = new Place(fileIndex, table.Line);
            row.Time = timeStep * table.Number(timeColumn);
            row.Potential = values.Potential;
            row.Drive = values.Drive;
            if (trajectoryColumn is not null)
            {
                row.Trajectory = table.Id(trajectoryColumn.Value);
            }

            if (epsilonColumn is not null)
            {
                row.Epsilon = ReadEpsilon(table, epsilonColumn.Value, file);
            }

            if (!Add(sink, row, table))
            {
                return false;
            }

            rows++;
            if (rows % RowsPerReport == 0)
            {
                countRows(RowsPerReport);
            }
        }

        if (rows == 0)
        {
            throw InputException.Because($"{file.Path}: has no rows");
        }

        countRows((int)(rows % RowsPerReport));
        NoteUnterminatedLine(table, notices);
        notices.AddRange(table.Notices);
        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double ReadEpsilon(TableReader table, int column, DataFile file)
    {
        double epsilon = table.Number(column);
        if (file.Epsilon is double stated && Math.Abs(epsilon - stated) > EpsilonTolerance * Math.Abs(epsilon))
        {
            throw Contradicts(table, epsilon, stated);
        }

        return epsilon;
    }

    /// <summary>Puts the file and line on the sink's complaints.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static bool Add(IRowSink sink, in Row row, TableReader table)
    {
        try
        {
            return sink.Add(row);
        }
        catch (InputException fault)
        {
            throw table.Fault($"{fault.Message}");
        }
    }

    private static InputException Contradicts(TableReader table, double epsilon, double stated) =>
        table.Fault($"this row has ε = {epsilon}, but data.files gives {stated} for the file");

    private static void NoteUnterminatedLine(TableReader table, List<string> notices)
    {
        if (table is TextTable { IsUnterminated: true })
        {
            notices.Add(
                $"{table.Name}:{table.Line}: the last line has no line break. It was used, but may have been cut off.");
        }
    }

    private void NoteColumnNamedPi(TableReader table, List<string> notices)
    {
        if (table.Find("pi") >= 0 && !formulas.Variables.Contains("pi", StringComparer.OrdinalIgnoreCase))
        {
            notices.Add("In formulas pi is the number. Write `pi` in backticks for the column of that name.");
        }
    }
}
