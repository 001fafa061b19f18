using System.Buffers.Binary;
using System.IO.Compression;
using FastTrr.IO.Arrays;
using PureHDF;

namespace FastTrr.Tests.IO.Recordings;

/// <summary>Arrays in .npy, .npz and HDF5 files.</summary>
public class ArrayTests : RecordingScratch
{
    private const string InRows = "trajectories_in = 'rows'\ntime_step = 1\n";

    /// <summary>What reading a small file may allocate, and far less than any of the claimed arrays.</summary>
    private const long MemoryCap = 20_000_000;

    /// <summary>x = i·t, for i = 0 to 3 and t = 0, 1, 2, with a trajectory in each row.</summary>
    private static readonly double[] Ramps = [0, 0, 0, 0, 1, 2, 0, 2, 4, 0, 3, 6];

    [Theory]
    [InlineData("|i1", new byte[] { 0xfe }, -2)]
    [InlineData("|b1", new byte[] { 1 }, 1)]
    [InlineData("<u2", new byte[] { 0, 0x80 }, 32768)]
    [InlineData(">i2", new byte[] { 0xff, 0xfd }, -3)]
    [InlineData("<f2", new byte[] { 0, 0x3e }, 1.5)]
    [InlineData(">f4", new byte[] { 0x3f, 0xc0, 0, 0 }, 1.5)]
    [InlineData("<i8", new byte[] { 0xfb, 0xff, 0xff, 0xff, 0xff, 0xff, 0xff, 0xff }, -5)]
    public void EveryTypeOfNumberIsDecoded(string type, byte[] bytes, double value)
    {
        string path = Write("data", NumPyBytes.Of(type, "1,", bytes));
        using var table = new ArrayTable(ArrayFile.TryOpen(path, dataset: null), isTransposed: false);

        table.MoveNext();

        Assert.Equal(value, table.Number(0));
    }

    [Theory]
    [InlineData(3, false)]
    [InlineData(3, true)]
    [InlineData(50, false)]
    [InlineData(50, true)]
    public void TilesOfAnySizeGiveTheWholeArray(int valuesPerTile, bool isTransposed)
    {
        const int Rows = 13;
        const int Columns = 7;
        double[] values = [.. Enumerable.Range(0, Rows * Columns).Select(i => (double)i)];
        byte[] file = NumPyBytes.Of($"{Rows}, {Columns}", values);
        new H5File { ["x"] = new H5Dataset(values, chunks: [4, 3], fileDims: [Rows, Columns]) }.Write(At("h5"));
        Write("npy", file);
        Write("npz", NumPyBytes.Archive(file, CompressionLevel.Optimal, "x"));
        var expected = isTransposed ? values.OrderBy(value => value % Columns) : values.AsEnumerable();

        foreach (string name in new[] { "npy", "npz", "h5" })
        {
            var array = ArrayFile.TryOpen(At(name), dataset: null);
            using var table = new ArrayTable(array, isTransposed, valuesPerTile * sizeof(double));
            List<double> read = [];
            while (table.MoveNext())
            {
                read.AddRange(Enumerable.Range(0, table.Columns.Count).Select(table.Number));
            }

            Assert.Equal(expected, read);
        }
    }

    [Fact]
    public void AnArrayOfTimesAndValuesIsATableWithoutHeadings()
    {
        Write("data", NumPyBytes.Of("3, 2", [0, 1, 1, 2, 2, 4]));

        Assert.Equal([0, 5], Analyze(OneFile + "window = 1", potential: "c2").Responses[0].Values);
        Check.Refused(() => Analyze(OneFile + "window = 1"), "no column 'x'", "data.columns", "data.trajectories_in");
    }

    [Theory]
    [InlineData("run/shuffled", 14)]
    [InlineData("/big_endian", 14)]
    [InlineData("flags", 0.75)]
    public void DatasetsFromH5pyAreRead(string dataset, double lastResponse)
    {
        File.Copy(Foreign("h5py.h5"), At("data"));

        var result = Analyze($"{InRows}files = [{{ path = 'data', dataset = '{dataset}', epsilon = 0 }}]");

        Assert.Equal(lastResponse, result.Responses[0].Values[^1], 1e-12);
    }

    [Theory]
    [InlineData("", "holds 7 arrays", "dataset", "'run/shuffled'")]
    [InlineData("dataset = 'flag',", "did you mean 'flags'")]
    [InlineData("dataset = 'lzf',", "'lzf'", "gzip")]
    [InlineData("dataset = 'names',", "floats or integers")]
    [InlineData("dataset = 'overlong',", "unpacks to more than its size")]
    [InlineData("dataset = 'huge',", "claims to unpack")]
    public void ADatasetThatCannotBeReadIsNamed(string key, params string[] words) =>
        AssertRefusedUnderCap($"{InRows}files = [{{ path = '{Foreign("h5py.h5")}', {key} epsilon = 0 }}]", words);

    [Fact]
    public void OneArchiveMayHoldEverySetup()
    {
        Write("data", NumPyBytes.Archive(NumPyBytes.Of("4, 3", Ramps), CompressionLevel.Optimal, "up", "down"));

        var result = Analyze(InRows + """
            files = [{ path = 'data', dataset = 'up', epsilon = 1 }, { path = 'data', dataset = 'down', epsilon = -1 }]
            """);

        Assert.Equal([-1, 1], result.Moments.Select(moment => moment.Epsilon).Distinct());
    }

    [Theory]
    [InlineData("999999999999999999, 999999999999999999", "does not fit its shape")]
    [InlineData("4000000000, 3", "does not fit its shape")]
    [InlineData("2, 2, 3", "(2, 2, 3)")]
    public void AHeaderThatClaimsAnotherArrayIsRefused(string shape, string message)
    {
        Write("data", NumPyBytes.Of(shape, Ramps));

        AssertRefusedUnderCap(OneFile + InRows, message);
    }

    [Fact]
    public void AValueThatIsMissingIsNamedByItsIndex()
    {
        Write("data", NumPyBytes.Of("2, 3", [0, 5, 1, 2, 1, double.NaN]));

        Check.Refused(() => Analyze(OneFile + "trajectories_in = 'columns'\ntime_step = 1"), "[1, 2]");
    }

    [Fact]
    public void AnArchiveThatUnpacksWithoutEndIsRefused()
    {
        const int Values = 14_000_000;
        byte[] zeros = NumPyBytes.Of("<f8", $"{Values},", new byte[Values * sizeof(double)]);
        Write("data", NumPyBytes.Archive(zeros, CompressionLevel.SmallestSize, "x"));

        AssertRefusedUnderCap(OneFile + InRows, "claims to unpack");
    }

    [Fact]
    public void AnArchiveThatHoldsMoreThanItListsIsRefused()
    {
        const int SizeInDirectory = 24;
        byte[] listed = NumPyBytes.Of("4, 3", Ramps);
        byte[] archive = NumPyBytes.Archive([.. listed, .. new byte[2 * MemoryCap]], CompressionLevel.Fastest, "x");
        int directory = archive.AsSpan().LastIndexOf("PK\u0001\u0002"u8);
        BinaryPrimitives.WriteInt32LittleEndian(archive.AsSpan(directory + SizeInDirectory), listed.Length);
        Write("data", archive);

        AssertRefusedUnderCap(OneFile + InRows, "damaged");
    }

    private void AssertRefusedUnderCap(string keys, params string[] words)
    {
        long before = GC.GetAllocatedBytesForCurrentThread();

        Check.Refused(() => Analyze(keys), words);

        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, MemoryCap);
    }
}
