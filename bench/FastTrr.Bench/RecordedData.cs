using FastTrr.IO.Tables;
using FastTrr.IO.Text;
using static FastTrr.Bench.Measure;

namespace FastTrr.Bench;

/// <summary>How fast, and in how much memory, a fresh process analyses a long table of full-precision numbers.</summary>
internal static class RecordedData
{
    private const int Times = 100, TrajectoriesPerBatch = 2500;

    public static void Compare(string scratch)
    {
        Console.WriteLine("Analysing recorded rows (ε, trajectory, t, x):");
        foreach (string ending in (string[])["parquet", "csv"])
        {
            string data = Path.Join(scratch, $"data.{ending}"), experiment = Path.Join(scratch, "experiment.toml");
            File.WriteAllText(experiment, $"[data]\ntrajectory = 'trajectory'\nfiles = ['data.{ending}']\n[perturbation]\npotential = '-x^2/2'\n[observables]\nx2 = 'x^2'\n");
            Generate(data, 10_000_000);
            var rates = InTurns(() => 1e7 / InChild("analyze", experiment).Value, () => 1e7 / InChild("read", data).Value);
            Report($"1e7 rows of {ending}, against only reading them", rates[0], rates[1], "rows/s");
            double smaller = InChild("analyze", experiment).Megabytes;
            Generate(data, 100_000_000);
            var (seconds, larger) = InChild("analyze", experiment);
            Console.WriteLine($"  1e8 rows, once: {1e8 / seconds:0.00e0} rows/s. Peak memory: {smaller:F0} MB for 1e7 rows, {larger:F0} MB for 1e8");
            File.Delete(data);
        }
    }

    /// <summary>The yardstick: every number is parsed, and nothing is done with it.</summary>
    public static double SumOfAllCells(string path)
    {
        using TableReader table = ParquetTable.Recognises(path) ? new ParquetTable(path) : new TextTable(InputFile.OpenText(path, []), path, ["x"], numeric: true);
        double sum = 0;
        while (table.MoveNext())
        {
            sum += table.Number(0) + table.Number(1) + table.Number(2) + table.Number(3);
        }

        return sum;
    }

    private static void Generate(string path, long rows)
    {
        using var file = File.Create(path);
        ITableWriter writer = path.EndsWith(".csv", StringComparison.Ordinal) ? new CsvTableWriter(file) : new ParquetTableWriter(file, []);
        var (random, cells) = (new Random(1), Enumerable.Range(0, Times * TrajectoriesPerBatch));
        for (long first = 0; first < rows / Times; first += TrajectoriesPerBatch)
        {
            writer.Write(
            [
                new("epsilon", cells.Select(i => 0.1 * ((first + i / Times) % 3 - 1)).ToArray()),
                new("trajectory", cells.Select(i => (first + i / Times) / 3).ToArray()),
                new("t", cells.Select(i => i % Times / 20.0).ToArray()),
                new("x", cells.Select(_ => 2 * random.NextDouble() - 1).ToArray()),
            ]);
        }

        writer.Finish();
    }
}
