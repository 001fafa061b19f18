using FastTrr.IO.Tables;
using FastTrr.IO.Text;

namespace FastTrr.Bench;

/// <summary>How fast, and in how much memory, a fresh process analyses a long table of full-precision values.</summary>
internal static class RecordedData
{
    private const long FewerRows = 10_000_000;
    private const long MoreRows = 100_000_000;
    private const int RowsPerTrajectory = 100;
    private const int TrajectoriesPerBatch = 2500;

    private static readonly double[] Epsilons = [-0.1, 0, 0.1];

    public static void Compare(string scratch)
    {
        Console.WriteLine("Analysing recorded rows (ε, trajectory, t, x):");
        CompareFormat(scratch, "parquet");
        CompareFormat(scratch, "csv");
    }

    /// <summary>The yardstick: every number is parsed, and nothing is done with it.</summary>
    public static double SumOfAllCells(string path)
    {
        var request = new TableRequest(["x"], IsNumeric: true);
        using TableReader table = ParquetTable.Recognises(path)
            ? new ParquetTable(path)
            : new TextTable(InputFile.OpenText(path, notices: []), path, request, notices: []);
        double sum = 0;
        while (table.MoveNext())
        {
            sum += table.Number(0) + table.Number(1) + table.Number(2) + table.Number(3);
        }

        return sum;
    }

    private static void CompareFormat(string scratch, string format)
    {
        string data = Path.Join(scratch, $"data.{format}");
        string experiment = Path.Join(scratch, "experiment.toml");
        File.WriteAllText(experiment, $"""
            [data]
            trajectory = 'trajectory'
            files = ['data.{format}']
            [perturbation]
            potential = '-x^2/2'
            [observables]
            x2 = 'x^2'

            """);

        WriteTable(data, FewerRows);
        Contest.Hold(
            $"1e7 rows of {format}, against only reading them",
            () => FewerRows / FreshProcess.Analyze(experiment).Seconds,
            () => FewerRows / FreshProcess.Read(data).Seconds,
            unit: "rows/s");
        FreshProcess.Cost fewer = FreshProcess.Analyze(experiment);

        WriteTable(data, MoreRows);
        FreshProcess.Cost more = FreshProcess.Analyze(experiment);
        Console.WriteLine($"  1e8 rows, once: {MoreRows / more.Seconds:0.00e0} rows/s. "
            + $"Peak memory: {fewer.Megabytes:F0} MB for 1e7 rows, {more.Megabytes:F0} MB for 1e8");
        File.Delete(data);
    }

    private static void WriteTable(string path, long rows)
    {
        using FileStream file = File.Create(path);
        ITableWriter writer = Path.GetExtension(path) == ".csv"
            ? new CsvTableWriter(file)
            : new ParquetTableWriter(file, []);
        var random = new Random(1);
        for (long first = 0; first < rows / RowsPerTrajectory; first += TrajectoriesPerBatch)
        {
            writer.Write(Batch(first, random));
        }

        writer.Finish();
    }

    /// <summary>Trajectories of white noise. The setups take turns, and each numbers its own from 0.</summary>
    private static Column[] Batch(long firstTrajectory, Random random)
    {
        const double RowsPerUnitTime = 20;
        List<double> epsilons = [];
        List<long> numbers = [];
        List<double> times = [];
        List<double> positions = [];
        for (long trajectory = firstTrajectory; trajectory < firstTrajectory + TrajectoriesPerBatch; trajectory++)
        {
            var (number, setup) = Math.DivRem(trajectory, Epsilons.Length);
            for (int row = 0; row < RowsPerTrajectory; row++)
            {
                epsilons.Add(Epsilons[setup]);
                numbers.Add(number);
                times.Add(row / RowsPerUnitTime);
                positions.Add(2 * random.NextDouble() - 1);
            }
        }

        return
        [
            new Column("epsilon", epsilons.ToArray()),
            new Column("trajectory", numbers.ToArray()),
            new Column("t", times.ToArray()),
            new Column("x", positions.ToArray()),
        ];
    }
}
