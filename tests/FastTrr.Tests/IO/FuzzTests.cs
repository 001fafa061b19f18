using System.Text;
using FastTrr.Formulas;
using FastTrr.IO;
using FastTrr.IO.Studies;
using FastTrr.Systems.Jump;

namespace FastTrr.Tests.IO;

/// <summary>Damaged input gives a result or an input error: no other exception, and no hang.</summary>
public class FuzzTests : Scratch
{
    private static readonly int Trials = Environment.GetEnvironmentVariable("FASTTRR_LONG") == "1" ? 30_000 : 1500;

    private static readonly string[] Splinters =
    [
        "\"", "'", ",", ";", "\t", " ", "\n", "\r", "#", " # ", "[", "]", "[[", "{", "}", "(", ")", "=", ".", "-", "^", "*", "/", "\\", "\0", "é", "\uFEFF", "@", "%", "`",
        "0", "1", "-1", "1e308", "1e-320", "1e999", "nan", "inf", "99999999999999999999", "2147483648", "true", "t", "\"\"", "{}", "[]", "1979-05-27",
    ];

    [Fact]
    public Task Formulas() => Fuzz("2*sin(pi*t)^2 - max(1.5e-1, mod(t, .5), `t`)/exp(-t)", bytes => Formula.Parse(Encoding.UTF8.GetString(bytes), "f").Evaluate(new double[64]));

    [Theory]
    [InlineData("driven-ring")]
    [InlineData("four-state-sine")]
    public Task StudyFiles(string name) => Fuzz(
        string.Join('\n', BuiltInStudies.Text(name).Split('\n').Select(line => line.Split('#')[0].Trim()).Where(line => line != "")),
        bytes => _ = new CompiledJumps(StudyFile.Load(Write("study.toml", bytes))));

    [Theory]
    [InlineData("[system]\ntransitions = 'data'", "Title\nfrom;to;rate;reverse;work\n\"a b\";c;1,5;2D0;1 # x\nc;d;1;;\nd;c;2\n")]
    [InlineData("[system]\nstates = 'data'\ntransitions = [{from='a',to='b',rate=1,reverse=1}]\n[perturbation]\npotential = 'v'", "# state v\na 1\nb 2\n")]
    [InlineData("[system]\ntransitions = [{from='a',to='b',rate=1,reverse=1}]\n[perturbation]\nprotocol = {file='data',interpolation='linear'}", "t,h\n0,1\n0.5,3\n2,1\n")]
    [InlineData("[system]\nrate_matrix = 'data'", ",a,b,c\na,-1,1,0\nb,2,-5,3\nc,0,4,-4\n")]
    [InlineData("[system]\nrate_matrix = 'data'", "%%MatrixMarket matrix coordinate real symmetric\n2 2 3\n1 1 -1\n2 1 1\n2 2 -1\n")]
    [InlineData("[system]\nrate_matrix = 'data'", "%%MatrixMarket matrix array real general\n2 2\n-1\n2\n1\n-2\n")]
    [InlineData("[system]\nrate_matrix = 'data'", null)]
    public Task Tables(string study, string table)
    {
        string path = Write("study.toml", study + "\n[run]\nend = 1");
        byte[] sample = table is null ? RateMatrixTests.NumPy("<i1", false, [255, 1, 0, 2, 251, 3, 0, 4, 252]) : Encoding.UTF8.GetBytes(table);
        return Fuzz(sample, bytes =>
        {
            Write("data", bytes);
            StudyFile.Load(path);
        });
    }

    [Theory]
    [InlineData("trajectory = 'id'", "t,id,epsilon,x\n0,1,0,1\n1,1,0,2\n0,2,0,0\n1,2,0,1\n0,1,0.1,1\n1,1,0.1,3\n")]
    [InlineData("window = 2\nepsilon = 'e'", "@ s0 legend \"x\"\n@ s1 legend \"e\"\n0 1 0\n1 2 0\n2 1 0\n3 5 0\n4 1 0\n")]
    public Task RecordedData(string keys, string table)
    {
        string path = Write("experiment.toml", $"[data]\nfiles = ['data']\n{keys}\n[perturbation]\npotential = 'x'");
        return Fuzz(table, bytes =>
        {
            Write("data", bytes);
            ExperimentFile.Analyze(path);
        });
    }

    [Fact]
    public Task ExperimentFiles()
    {
        Write("data.csv", "t,id,x,h\n0,1,1,1\n1,1,2,1\n2,1,2,1\n0,2,0,1\n1,2,1,1\n2,2,0,1\n");
        return Fuzz(
            "[data]\nfiles=[{path='d*.csv',epsilon=0}]\ntrajectory='id'\nstart=0\ntime_step=1\n[perturbation]\npotential='x'\nprotocol={column='h'}\n[observables]\no='x'\n[run]\nend=2\nintervals=1\norder=1",
            bytes => ExperimentFile.Analyze(Write("experiment.toml", bytes)));
    }

    private static Task Fuzz(string sample, Action<byte[]> read) => Fuzz(Encoding.UTF8.GetBytes(sample), read);

    private static async Task Fuzz(byte[] sample, Action<byte[]> read)
    {
        read(sample);
        var random = new Random(sample.Length);
        var (refused, input) = (0, sample);
        var failure = await Record.ExceptionAsync(() => Task.Run(() =>
        {
            for (int trial = 0; trial < Trials; trial++)
            {
                input = Enumerable.Range(0, random.Next(1, 4)).Aggregate(sample, (bytes, _) => Damage(bytes, random));
                try
                {
                    read(input);
                }
                catch (InputException)
                {
                    refused++;
                }
            }
        }).WaitAsync(TimeSpan.FromMinutes(5)));
        Assert.True(failure is null, $"{Encoding.UTF8.GetString(input).ReplaceLineEndings("⏎")}\n{failure}");
        Assert.InRange(refused, 1, Trials - 1);
    }

    private static byte[] Damage(byte[] bytes, Random random)
    {
        int from = random.Next(bytes.Length + 1), to = Math.Min(bytes.Length, from + random.Next(4));
        return random.Next(8) switch
        {
            0 => bytes[..from],
            1 => [.. bytes[..from], (byte)random.Next(256), .. bytes[to..]],
            2 => [.. bytes[..from], .. bytes[random.Next(from + 1)..]],
            3 => [.. bytes[..from], .. bytes[to..]],
            _ => [.. bytes[..from], .. Encoding.UTF8.GetBytes(Splinters[random.Next(Splinters.Length)]), .. bytes[to..]],
        };
    }
}
