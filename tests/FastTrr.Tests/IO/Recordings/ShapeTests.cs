using System.IO.Compression;
using FastTrr.IO.Experiments;
using FastTrr.Recorded;
using PureHDF;
using PureHDF.Filters;
using PureHDF.VOL.Native;
using static System.FormattableString;

namespace FastTrr.Tests.IO.Recordings;

/// <summary>One random data set gives the same result, with the same error bars, in every shape and format.</summary>
public class ShapeTests : RecordingScratch
{
    private const double Step = 0.25;
    private const string Counted = "time_step = 0.25\n";
    private const string ById = "trajectory = 'id'\n";
    private const string InColumns = "trajectories_in = 'columns'\n";
    private const string InRows = "trajectories_in = 'rows'\n";

    private static readonly Dictionary<string, Shape> Shapes = new()
    {
        ["long, frame by frame"] = new(ById, (data, path) => Lines(path, "t,id,x", data.ByTime("{1},{0},{2}"))),
        ["long, without times"] = new(ById + Counted, (data, path) => Lines(path, "id;x", data.ByTime("{0};{2}"))),
        ["tracker"] = new(ById, (data, path) => Lines(
            path, "t,ID,X,t\nTime,Track,Position,Time\n(s),,(um),(s)", [.. data.ByTime("{1},{0},{2},{1}"), "End"])),
        ["R"] = new(ById, (data, path) => Lines(path, "\"id\" \"t\" \"x\"", data.ByTrajectory("\"7\" {0} {1} {2}"))),
        ["GROMACS"] = EachInAFile("", "@ s0 legend \"x\"", "{1} {2}"),
        ["PLUMED"] = EachInAFile("", "#! FIELDS time x", " {1} {2}"),
        ["LAMMPS averages"] = EachInAFile(Counted, "# Time-averaged data\n# TimeStep x", "{3} {2}"),
        ["LAMMPS log"] = EachInAFile(Counted, "LAMMPS (2 Aug 2023)\nrun 9\nStep x", "{3} {2}"),
        ["Axon"] = EachInAFile("", "ATF\t1.0\n0\t2\n\"Time (s)\"\t\"x (pA)\"", "{1}\t{2}"),
        ["lone traces"] = EachInAFile(Counted, "", "{2}"),
        ["columns"] = new(InColumns, (data, path) => Lines(path, $"time,{data.Names}", data.TimeLines("{0},{1}"))),
        ["bare columns"] = new(InColumns + Counted, (data, path) => Lines(path, "", data.TimeLines("{1}"))),
        ["rows"] = new(InRows, (data, path) => Lines(path, $"time,{data.Times}", data.TrajectoryLines("r{0},{1}"))),
        ["rows with ids"] =
            new(InRows + ById, (data, path) => Lines(path, $"id,{data.Times}", data.TrajectoryLines("{0},{1}"))),
        ["bare rows"] = new(InRows + Counted, (data, path) => Lines(path, "", data.TrajectoryLines("{1}"))),
        ["long Parquet"] = new(ById, (data, path) => Parquet(path, "t,id,x", data.ByTime("{1},{0},{2}"))),
        ["Parquet columns"] =
            new(InColumns, (data, path) => Parquet(path, $"t,{data.Names}", data.TimeLines("{0},{1}"))),
        ["Parquet rows"] =
            new(InRows, (data, path) => Parquet(path, $"name,{data.Times}", data.TrajectoryLines("r{0},{1}"))),
        [".npy rows"] = new(InRows + Counted, (data, path) => File.WriteAllBytes(path, data.NumPyRows())),
        [".npy columns"] = new(InColumns + Counted, (data, path) => File.WriteAllBytes(path, data.NumPyColumns())),
        [".npy in Fortran's order"] =
            new(InColumns + Counted, (data, path) => File.WriteAllBytes(path, data.NumPyFortran())),
        [".npz"] =
            new(InRows + Counted, (data, path) => Archive(path, data.NumPyRows(), CompressionLevel.NoCompression)),
        ["packed .npz"] =
            new(InColumns + Counted, (data, path) => Archive(path, data.NumPyColumns(), CompressionLevel.Optimal)),
        ["HDF5 rows"] = new(InRows + Counted, (data, path) => Hdf5(path, data.X, chunks: null)),
        ["HDF5 columns in chunks"] =
            new(InColumns + Counted, (data, path) => Hdf5(path, data.Transposed, chunks: [4, 3])),
    };

    public static TheoryData<string> ShapeNames => [.. Shapes.Keys];

    [Theory]
    [MemberData(nameof(ShapeNames))]
    public void EveryShapeGivesTheResultOfTheLongTable(string name)
    {
        var plain = new Shape(ById, (data, path) => Lines(path, "id,t,x", data.ByTrajectory("{0},{1},{2}")));
        for (int seed = 0; seed < 4; seed++)
        {
            bool hasWindow = int.IsOddInteger(seed);
            double[] epsilons = hasWindow ? [0] : [-0.5, 0, 0.5];
            var random = new Random(seed);
            var setups = epsilons.ToDictionary(epsilon => epsilon, _ => DataSet.Random(random, times: 12 + seed));
            string window = hasWindow ? "window = 0.5\n" : "";

            var expected = WriteAndAnalyze(plain, setups, $"plain{seed}", window);
            var actual = WriteAndAnalyze(Shapes[name], setups, $"other{seed}", window);

            Assert.Equal(expected.Times, actual.Times);
            Check.Identical(expected, actual);
        }
    }

    [Theory]
    [InlineData(0)]
    [InlineData(40)]
    [InlineData(1000)]
    public void InterleavedTracesAreSortedInAnyAmountOfMemory(int numbersHeld)
    {
        long[] traces = [5, 2, 9, 4];
        var sink = new Collector();
        void Feed(IRowSink sorter)
        {
            for (int time = 0; time < 3; time++)
            {
                foreach (long trace in traces)
                {
                    sorter.Add(new Row { Trajectory = trace, Time = time, Observables = [10 * trace + time] });
                }
            }
        }

        new TraceSorter(sink, Feed, describe: _ => "", numbersHeld).Feed();

        Assert.Equal([50, 51, 52, 20, 21, 22, 90, 91, 92, 40, 41, 42], sink.Values);
    }

    private static Shape EachInAFile(string keys, string headings, string row) => new(keys, (data, path) =>
    {
        Directory.CreateDirectory(path);
        foreach (var (id, rows) in data.ByTrajectory(row).Chunk(data.X[0].Length).Index())
        {
            Lines(Path.Join(path, $"run{id}"), headings, rows);
        }
    });

    private static void Lines(string path, string headings, IEnumerable<string> rows) =>
        File.WriteAllLines(path, [headings, .. rows]);

    private static void Parquet(string path, string headings, IEnumerable<string> rows)
    {
        Lines($"{path}.csv", headings, rows);
        DuckDb.WriteParquet(path, $"from read_csv('{path}.csv', header = true)");
    }

    private static void Archive(string path, byte[] file, CompressionLevel level) =>
        File.WriteAllBytes(path, NumPyBytes.Archive(file, level, "x"));

    private static void Hdf5(string path, double[][] rows, uint[] chunks)
    {
        var packing = chunks is null ? default : new H5DatasetCreation(Filters: [ShuffleFilter.Id, DeflateFilter.Id]);
        ulong[] shape = [(ulong)rows.Length, (ulong)rows[0].Length];
        double[] values = [.. rows.SelectMany(row => row)];
        new H5File { ["x"] = new H5Dataset(values, chunks, fileDims: shape, datasetCreation: packing) }.Write(path);
    }

    private Result WriteAndAnalyze(Shape shape, Dictionary<double, DataSet> setups, string prefix, string window)
    {
        List<string> entries = [];
        foreach (var (epsilon, data) in setups)
        {
            string name = $"{prefix}-{(char)('a' + entries.Count)}";
            shape.Write(data, At(name));
            entries.Add(Invariant($"{{ path = '{name}', epsilon = {epsilon} }}"));
        }

        return Analyze($"{shape.Keys}{window}files = [{string.Join(", ", entries)}]");
    }

    /// <summary>A way to store one setup, and the keys that describe it.</summary>
    private sealed record Shape(string Keys, Action<DataSet, string> Write);

    /// <summary>x by trajectory and time, and ways to print it.</summary>
    private sealed record DataSet(double[][] X)
    {
        public double[][] Transposed => [.. X[0].Select((_, time) => X.Select(x => x[time]).ToArray())];

        public string Names => string.Join(',', X.Select((_, id) => $"r{id}"));

        public string Times => Join(X[0].Select((_, time) => time * Step));

        public static DataSet Random(Random random, int times)
        {
            double[] Trajectory(int id) => [.. Enumerable.Range(0, times).Select(_ => random.NextDouble() - 0.5)];
            return new DataSet([.. Enumerable.Range(0, random.Next(5, 30)).Select(Trajectory)]);
        }

        /// <summary>A line for each value. The format is given the id, the time, x and the time's index.</summary>
        public IEnumerable<string> ByTrajectory(string format) =>
            X.SelectMany((x, id) => x.Select((value, time) => Fill(format, id, time * Step, value, time)));

        public IEnumerable<string> ByTime(string format) =>
            Transposed.SelectMany((x, time) => x.Select((value, id) => Fill(format, id, time * Step, value, time)));

        /// <summary>A line for each time. The format is given the time and all values.</summary>
        public IEnumerable<string> TimeLines(string format) =>
            Transposed.Select((x, time) => Fill(format, time * Step, Join(x)));

        /// <summary>A line for each trajectory. The format is given the id and all values.</summary>
        public IEnumerable<string> TrajectoryLines(string format) => X.Select((x, id) => Fill(format, id, Join(x)));

        public byte[] NumPyRows() => NumPyBytes.Of($"{X.Length}, {X[0].Length}", X.SelectMany(x => x));

        public byte[] NumPyColumns() => NumPyBytes.Of($"{X[0].Length}, {X.Length}", Transposed.SelectMany(x => x));

        public byte[] NumPyFortran() =>
            NumPyBytes.Of($"{X[0].Length}, {X.Length}", X.SelectMany(x => x), fortranOrder: true);

        private static string Join(IEnumerable<double> values) => string.Join(',', values);

        private static string Fill(string format, params object[] values) => string.Format(null, format, values);
    }

    /// <summary>Keeps each row's observable.</summary>
    private sealed class Collector : IRowSink
    {
        public List<double> Values { get; } = [];

        public bool Add(in Row row)
        {
            Values.Add(row.Observables[0]);
            return true;
        }

        public double[] Finish(List<string> warnings) => [];
    }
}
