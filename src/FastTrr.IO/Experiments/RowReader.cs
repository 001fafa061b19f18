using System.Runtime.CompilerServices;
using FastTrr.Formulas;
using FastTrr.Input;
using FastTrr.IO.Tables;
using FastTrr.IO.Text;
using FastTrr.IO.Toml;
using FastTrr.Recorded;

namespace FastTrr.IO.Experiments;

/// <summary>Streams a data file's rows to a sink, with V, h and O computed from the columns.</summary>
internal sealed class RowReader
{
    private const int RowsPerReport = 1 << 16;

    /// <summary>The names of the time in plain tables, PLUMED and LAMMPS.</summary>
    private static readonly string[] UsualTimes = ["time", "TimeStep", "t"];

    private readonly string? time, trajectory;
    private readonly string epsilon;
    private readonly string[]? headings;
    private readonly double timeStep;

    /// <summary>V, then h if it is recorded, then the observables.</summary>
    private readonly Formula[] formulas;
    private readonly int firstObservable;
    private readonly string[] variables;

    public RowReader(KeySet data, Formula potential, Formula? drive, Formula[] observables)
    {
        (time, trajectory, epsilon) = (data["time"]?.AsText(), data["trajectory"]?.AsText(), data["epsilon"]?.AsText() ?? "epsilon");
        headings = data["columns"]?.AsItems().Select(item => item.AsText()).ToArray();
        timeStep = data["time_step"]?.AsNumber() ?? 1;
        Require.Positive("data.time_step", timeStep);
        (formulas, firstObservable) = drive is null ? ((Formula[])[potential, .. observables], 1) : ([potential, drive, .. observables], 2);
        variables = [.. formulas.SelectMany(formula => formula.Variables).Distinct()];
    }

    /// <summary>False as soon as the sink says so.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Feed(DataFile file, int index, IRowSink sink, List<string> notices, Action<int> count)
    {
        using var table = Open(file, notices);
        var (timeAt, idAt, epsilonAt) = (TimeColumn(table), trajectory is null ? -1 : table.Require(trajectory), EpsilonColumn(table, file));
        int[] columns = Array.ConvertAll(variables, table.Require);
        int[][] arguments = Array.ConvertAll(formulas, formula => formula.Variables.Select(name => Array.IndexOf(variables, name)).ToArray());
        double[] cells = new double[columns.Length], scratch = new double[columns.Length], values = new double[formulas.Length];
        var row = new Row { Epsilon = file.Epsilon ?? 0, Trajectory = file.Id, Observables = values.AsSpan(firstObservable) };
        if (table.Find("pi") >= 0 && !variables.Contains("pi", StringComparer.OrdinalIgnoreCase))
        {
            notices.Add("In formulas pi is the number. Write `pi` in backticks for the column of that name.");
        }

        long rows = 0;
        while (table.MoveNext())
        {
            for (int i = 0; i < columns.Length; i++)
            {
                cells[i] = table.Number(columns[i]);
            }

            for (int f = 0; f < formulas.Length; f++)
            {
                for (int i = 0; i < arguments[f].Length; i++)
                {
                    scratch[i] = cells[arguments[f][i]];
                }

                values[f] = formulas[f].Evaluate(scratch) is var value && double.IsFinite(value) ? value : throw NotFinite(table, formulas[f]);
            }

            (row.Place, row.Time, row.Potential, row.Drive) = (new Place(index, table.Line), timeStep * table.Number(timeAt), values[0], values[firstObservable - 1]);
            row.Trajectory = idAt < 0 ? row.Trajectory : table.Id(idAt);
            row.Epsilon = epsilonAt < 0 ? row.Epsilon : table.Number(epsilonAt);
            if (Math.Abs(row.Epsilon - (file.Epsilon ?? row.Epsilon)) > 1e-6 * Math.Abs(row.Epsilon))
            {
                throw Contradicts(table, row.Epsilon, file);
            }

            if (!Add(sink, row, table))
            {
                return false;
            }

            if (++rows % RowsPerReport == 0)
            {
                count(RowsPerReport);
            }
        }

        count(rows > 0 ? (int)(rows % RowsPerReport) : throw InputException.Because($"{file.Path}: has no rows"));
        if (table is TextTable { IsUnterminated: true })
        {
            notices.Add($"{file.Path}:{table.Line}: the last line has no line break. It was used, but may have been cut off.");
        }

        return true;
    }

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

    private static InputException NotFinite(TableReader table, Formula formula) => table.Fault($"{Spelling.Quote(formula.Text)} is not finite in this row");

    private static InputException Contradicts(TableReader table, double epsilon, DataFile file) =>
        table.Fault($"this row has ε = {epsilon}, but data.files gives {file.Epsilon} for the file");

    private TableReader Open(DataFile file, List<string> notices)
    {
        string[] wanted = [.. variables.Append(time).Append(trajectory).OfType<string>().Distinct()];
        return file.Path.EndsWith(".parquet", StringComparison.OrdinalIgnoreCase) || ParquetTable.Recognises(file.Path)
            ? new ParquetTable(file.Path)
            : new TextTable(InputFile.OpenText(file.Path, notices), file.Path, wanted, numeric: true, headings);
    }

    /// <summary>The usual names stand for one another, but T may be a temperature, so an exact match comes first. Without headings the time is first.</summary>
    private int TimeColumn(TableReader table)
    {
        string[] names = time is null ? UsualTimes : UsualTimes.Contains(time, StringComparer.OrdinalIgnoreCase) ? [time, .. UsualTimes] : [time];
        string? found = names.FirstOrDefault(table.Columns.Contains) ?? names.FirstOrDefault(name => table.Find(name) >= 0);
        return found is null && time is null && table is TextTable { HasHeadings: false } ? 0 : table.Require(found ?? time ?? "t");
    }

    private int EpsilonColumn(TableReader table, DataFile file) => table.Find(epsilon) is var column && (column >= 0 || file.Epsilon is not null)
        ? column
        : throw InputException.Because($"{file.Path}: there is no column {Spelling.Quote(epsilon)}; give the file's ε in data.files, as {{ path = …, epsilon = 0.1 }}");
}
