using System.Diagnostics;
using FastTrr.IO.Tables;
using static FastTrr.Bench.Measure;

namespace FastTrr.Bench;

/// <summary>How fast, and in how much memory, a fresh process analyses a long table of full-precision numbers.</summary>
internal static class RecordedData
{
    private const int Times = 100, TrajectoriesPerBatch = 2500;

    public static void Compare(string scratch)
    {
        Console.WriteLine("Analysing recorded rows (ε, trajectory, t, x), on one thread:");
        foreach (var (ending, rows) in ((string, long)[])[("parquet", 10_000_000), ("parquet", 100_000_000), ("csv", 10_000_000), ("csv", 100_000_000)])
        {
            string data = Path.Join(scratch, $"data.{ending}"), experiment = Path.Join(scratch, "experiment.toml");
            Generate(data, rows);
            File.WriteAllText(experiment, $"[data]\ntrajectory = 'trajectory'\nfiles = ['data.{ending}']\n[perturbation]\npotential = '-x^2/2'\n[observables]\nx2 = 'x^2'\n");
            List<double> peaks = [];
            double Analyze()
            {
                var (seconds, megabytes) = InChild("analyze", experiment);
                peaks.Add(megabytes);
                return rows / seconds;
            }

            var rates = InTurns(Analyze, () => rows / SecondsToRead(data));
            Report($"{rows:0e0} rows of {ending} in {peaks.Max():F0} MB, against bare reading", rates[0], rates[1], "rows/s");
            File.Delete(data);
        }
    }

    private static double SecondsToRead(string path)
    {
        var clock = Stopwatch.StartNew();
        using var file = File.OpenRead(path);
        file.CopyTo(Stream.Null);
        return clock.Elapsed.TotalSeconds;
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
