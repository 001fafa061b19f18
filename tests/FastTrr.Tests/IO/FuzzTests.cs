using System.IO.Compression;
using System.Text;
using FastTrr.Formulas;
using FastTrr.IO;
using FastTrr.IO.Studies;
using FastTrr.IO.Tables;
using FastTrr.Systems.Jump;

namespace FastTrr.Tests.IO;

/// <summary>Damaged input gives a result or an input error: no other exception, and no hang.</summary>
public class FuzzTests : Scratch
{
    // Parts of studies that read the file "data".
    private const string TwoStates = "transitions = [{from='a',to='b',rate=1,reverse=1}]\n[perturbation]\n";
    private const string TransitionsFromFile = "transitions = 'data'";
    private const string StatesFromFile = "states = 'data'\n" + TwoStates + "potential = 'v'";
    private const string ProtocolFromFile = TwoStates + "protocol = {file='data',interpolation='linear'}";
    private const string MatrixFromFile = "rate_matrix = 'data'";

    private const string FileInEquilibrium = "files = [{ path = 'data', epsilon = 0 }]";

    private const int MostInjuries = 3;
    private const int LongestCut = 3;

    private static readonly int Trials = Environment.GetEnvironmentVariable("FASTTRR_LONG") == "1" ? 30_000 : 1500;
    private static readonly TimeSpan Hang = TimeSpan.FromMinutes(5);

    /// <summary>Text that means something to one of the readers.</summary>
    private static readonly string[] Splinters =
    [
        "\"", "'", ",", ";", "\t", " ", "\n", "\r", "#", " # ", "[", "]", "[[", "{", "}", "(", ")",
        "=", ".", "-", "^", "*", "/", "\\", "\0", "é", "\uFEFF", "@", "%", "`",
        "0", "1", "-1", "1e308", "1e-320", "1e999", "nan", "inf", "99999999999999999999", "2147483648",
        "true", "t", "\"\"", "{}", "[]", "1979-05-27",
    ];

    [Fact]
    public Task ADamagedFormulaIsEvaluatedOrRefused()
    {
        const string Intact = "2*sin(pi*t)^2 - max(1.5e-1, mod(t, .5), `t`)/exp(-t)";
        double[] enoughArguments = new double[64];

        return Fuzz(Intact, bytes => Formula.Parse(Encoding.UTF8.GetString(bytes), "f").Evaluate(enoughArguments));
    }

    [Theory]
    [InlineData("driven-ring")]
    [InlineData("four-state-sine")]
    public Task ADamagedStudyIsCompiledOrRefused(string name)
    {
        // Damage to a comment would test nothing.
        var linesWithoutComments = BuiltInStudies.Text(name)
            .Split('\n')
            .Select(line => line.Split('#')[0].Trim())
            .Where(line => line != "");
        string intact = string.Join('\n', linesWithoutComments);

        return Fuzz(intact, bytes => _ = new CompiledJumps(StudyFile.Load(Write("study.toml", bytes))));
    }

    [Theory]
    [InlineData(TransitionsFromFile, "Title\nfrom;to;rate;reverse;work\n\"a b\";c;1,5;2D0;1 # x\nc;d;1;;\nd;c;2\n")]
    [InlineData(StatesFromFile, "# state v\na 1\nb 2\n")]
    [InlineData(ProtocolFromFile, "t,h\n0,1\n0.5,3\n2,1\n")]
    [InlineData(MatrixFromFile, ",a,b,c\na,-1,1,0\nb,2,-5,3\nc,0,4,-4\n")]
    [InlineData(MatrixFromFile, "%%MatrixMarket matrix coordinate real symmetric\n2 2 3\n1 1 -1\n2 1 1\n2 2 -1\n")]
    [InlineData(MatrixFromFile, "%%MatrixMarket matrix array real general\n2 2\n-1\n2\n1\n-2\n")]
    public Task ADamagedTableIsLoadedOrRefused(string keys, string table) =>
        FuzzDataOfStudy(keys, Encoding.UTF8.GetBytes(table));

    [Fact]
    public Task ADamagedNumPyFileIsLoadedOrRefused()
    {
        sbyte[] rates = [-1, 1, 0, 2, -5, 3, 0, 4, -4];
        byte[] intact = NumPyBytes.ThreeByThree("<i1", [.. rates.Select(rate => (byte)rate)]);

        return FuzzDataOfStudy(MatrixFromFile, intact);
    }

    [Theory]
    [InlineData("trajectory = 'id'", "t,id,epsilon,x\n0,1,0,1\n1,1,0,2\n0,2,0,0\n1,2,0,1\n0,1,0.1,1\n1,1,0.1,3\n")]
    [InlineData(
        "window = 2\nepsilon = 'e'", "@ s0 legend \"x\"\n@ s1 legend \"e\"\n0 1 0\n1 2 0\n2 1 0\n3 5 0\n4 1 0\n")]
    public Task DamagedRecordedDataAreAnalyzedOrRefused(string keys, string table) =>
        FuzzDataOfExperiment($"files = ['data']\n{keys}", Encoding.UTF8.GetBytes(table));

    [Theory]
    [InlineData("window = 1", "ATF\t1.0\n1\t2\n\"a=b\"\n\"t (s)\"\t\"x\"\n0\t1\n1\t2\n2\t1\n")]
    [InlineData("window = 1", "LAMMPS (2)\nStep x\n0 1\nWARNING\n1 2\nLoop time of 1\nStep y\n1 2\n")]
    [InlineData("window = 1", "# Time-averaged data\n# TimeStep x\n0 1\n# TimeStep x\n1 2\n")]
    [InlineData("window = 1", "#! FIELDS time x\n0 1\n#! FIELDS time x\n1 2\n")]
    [InlineData("window = 1\ntrajectory = 'i'", "a 1 2\nt,i,x,t\ns,,m,s\n0,a,1,0\n0,b,2,0\n1,a,3,1\n1,b,1,1\nEnd\n")]
    [InlineData("window = 1\ntime_step = 1", "\"x\"\n\"1\" 3\n\"2\" 1\n\"3\" 2\n")]
    [InlineData("trajectories_in = 'columns'", ",r1,r2,r3\n0,1,2,3\n1,3,1,2\n2,0,4,1\n")]
    [InlineData("trajectories_in = 'rows'", "id,0,1,2\na,1,2,4\nb,3,1,2\n")]
    public Task DamagedTextOfAnyFormatOrShapeIsAnalyzedOrRefused(string keys, string table) =>
        FuzzDataOfExperiment($"{FileInEquilibrium}\n{keys}", Encoding.UTF8.GetBytes(table));

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public Task ADamagedArrayIsAnalyzedOrRefused(bool isArchived)
    {
        byte[] file = NumPyBytes.Of("3, 2", [1, 2, 0, 4, 3, 1]);

        return FuzzDataOfExperiment(
            $"{FileInEquilibrium}\ntrajectories_in = 'columns'\ntime_step = 1",
            isArchived ? NumPyBytes.Archive(file, CompressionLevel.Optimal, "x") : file);
    }

    [Fact]
    public Task ADamagedArrowSchemaGivesItsDurationsOrNone()
    {
        const string Key = "ARROW:schema";
        using var table = new ParquetTable(Path.Join(AppContext.BaseDirectory, "Data", "foreign", "durations.parquet"));

        return Fuzz(Convert.FromBase64String(table.Metadata[Key]), bytes =>
        {
            if (ArrowDurations.In(new Dictionary<string, string> { [Key] = Convert.ToBase64String(bytes) }).Count == 0)
            {
                throw InputException.Because($"no durations");
            }
        });
    }

    [Fact]
    public Task ADamagedExperimentFileIsAnalyzedOrRefused()
    {
        const string Intact = """
            [data]
            files=[{path='d*.csv',epsilon=0}]
            trajectory='id'
            start=0
            time_step=1
            [perturbation]
            potential='x'
            protocol={column='h'}
            [observables]
            o='x'
            [run]
            end=2
            intervals=1
            order=1
            """;
        Write("data.csv", "t,id,x,h\n0,1,1,1\n1,1,2,1\n2,1,2,1\n0,2,0,1\n1,2,1,1\n2,2,0,1\n");

        return Fuzz(Intact, bytes => ExperimentFile.Analyze(Write("experiment.toml", bytes)));
    }

    private static Task Fuzz(string intact, Action<byte[]> read) => Fuzz(Encoding.UTF8.GetBytes(intact), read);

    /// <summary>The intact input must be read, and of its damaged copies some must be read and some refused.</summary>
    private static async Task Fuzz(byte[] intact, Action<byte[]> read)
    {
        read(intact);
        var random = new Random(Seed: intact.Length);
        byte[] latest = intact;
        int refused = 0;

        void ReadDamagedCopies()
        {
            for (int trial = 0; trial < Trials; trial++)
            {
                latest = Damage(intact, random);
                try
                {
                    read(latest);
                }
                catch (InputException)
                {
                    refused++;
                }
            }
        }

        var failure = await Record.ExceptionAsync(() => Task.Run(ReadDamagedCopies).WaitAsync(Hang));

        Assert.True(failure is null, $"{Encoding.UTF8.GetString(latest).ReplaceLineEndings("⏎")}\n{failure}");
        Assert.InRange(refused, 1, Trials - 1);
    }

    private static byte[] Damage(byte[] bytes, Random random)
    {
        int injuries = random.Next(1, MostInjuries + 1);
        for (int i = 0; i < injuries; i++)
        {
            bytes = Injure(bytes, random);
        }

        return bytes;
    }

    /// <summary>Cuts a few bytes out at a random place. Half of the time a splinter takes their place.</summary>
    private static byte[] Injure(byte[] bytes, Random random)
    {
        int cutStart = random.Next(bytes.Length + 1);
        int cutEnd = Math.Min(bytes.Length, cutStart + random.Next(LongestCut + 1));
        byte[] before = bytes[..cutStart];
        byte[] after = bytes[cutEnd..];

        byte AnyByte() => (byte)random.Next(256);
        byte[] AgainFromEarlier() => bytes[random.Next(cutStart + 1)..];
        byte[] AnySplinter() => Encoding.UTF8.GetBytes(Splinters[random.Next(Splinters.Length)]);

        return random.Next(8) switch
        {
            0 => before,
            1 => [.. before, AnyByte(), .. after],
            2 => [.. before, .. AgainFromEarlier()],
            3 => [.. before, .. after],
            _ => [.. before, .. AnySplinter(), .. after],
        };
    }

    private Task FuzzDataOfExperiment(string keys, byte[] intact)
    {
        string path = Write("experiment.toml", $"[data]\n{keys}\n[perturbation]\npotential = 'x'");
        return Fuzz(intact, bytes =>
        {
            Write("data", bytes);
            ExperimentFile.Analyze(path);
        });
    }

    private Task FuzzDataOfStudy(string keys, byte[] intact)
    {
        string path = Write("study.toml", $"[system]\n{keys}\n[run]\nend = 1");
        return Fuzz(intact, bytes =>
        {
            Write("data", bytes);
            StudyFile.Load(path);
        });
    }
}
