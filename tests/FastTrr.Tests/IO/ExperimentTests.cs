using System.Text;
using FastTrr.IO;

namespace FastTrr.Tests.IO;

public class ExperimentTests : Scratch
{
    private const string Long = "trajectory = 'trajectory'\nfiles = [{ path = 'data.txt', epsilon = 0 }]";

    /// <summary>Three trajectories at t = 0, 1 and 2.</summary>
    private static readonly double[][] X = [[0, 1, 3], [1, 1, 0.5], [2, 0, 4]];

    [Theory]
    [InlineData("four-state-step", "1", 20, "paths.csv", 20_000)]
    [InlineData("four-state-step", "1", 10, "paths.parquet", 150_000)]
    [InlineData("four-state-sine", "sin(pi*t)", 250, "paths.parquet", 10_000)]
    public void PathsThenAnalyzeRecoversTheResponsesFromXAlone(string study, string protocol, int intervals, string file, int samples)
    {
        Succeeds("paths", study, "--samples", $"{samples}", "--intervals", $"{intervals}", "-o", At(file));
        string experiment = Write("experiment.toml", $"[data]\ntrajectory = 'trajectory'\nfiles = ['{file}']\n[perturbation]\npotential = 'X'\nprotocol = '{protocol}'\n[observables]\nX = 'X'\n[run]\norder = 3\nend = 5\nintervals = 10");
        Succeeds("analyze", experiment, "-o", At("out"));
        var (result, run) = (ResultFolder.Read(At("out")), StudyFile.Load(study).Where(run => run with { Samples = samples, Intervals = intervals }).Run(solve: false));
        Assert.Equal(6, result.Responses.Count);
        Assert.DoesNotContain(result.Warnings, warning => !warning.Contains("bias"));
        Assert.All(result.Responses.Zip(run.Responses), pair =>
        {
            Check.Agrees(pair.First, [.. Studies.Reference(study, pair.First).Where((_, i) => i % 10 == 0)], 1.3 * pair.Second.StandardErrors.Max());

            // These are the very trajectories of the run. Only S′ of the sine differs, by the midpoint rule.
            Assert.Equal(pair.Second.Values[^1], pair.First.Values[^1], protocol == "1" ? 1e-10 : 0.2 * pair.Second.StandardErrors[^1]);
        });
    }

    [Theory]
    [InlineData("run{0}.xvg", "# GROMACS\n@    title \"x y\"\n@ s0 legend \"y\"\n@ s1 legend \"x\"\n", "{0} 7 {1}\n", 1, "")]
    [InlineData("{0}/COLVAR", "#! FIELDS time x y\n#! SET min_x -pi\n", " {0}.000 {1} 7\n", 1, "")]
    [InlineData("log.{0}", "# Time-averaged data for fix 1\n# TimeStep x y\n", "{0} {1} 7\n", 500, "time_step = 0.002")]
    [InlineData("{0}.dat", "", "7\t{0}\t{1}\n", 1, "columns = ['y', 't', 'x']")]
    [InlineData("{0}.csv", "Trap 3\nTime (s);X (nm)\n", "{0};{1}\r\n", 1, "")]
    public void ReadsOneFilePerTrajectory(string name, string header, string row, int ticks, string keys)
    {
        for (int i = 0; i < X.Length; i++)
        {
            Write(Fill("raw/" + name, i), header + string.Concat(X[i].Select((x, t) => Fill(row, t * ticks, x))));
        }

        ExpectClean(Analyze($"files = [{{ path = 'raw/{Fill(name, "*")}', epsilon = 0 }}]\n{keys}"));
    }

    [Fact]
    public void RowsMayInterleaveAndStartLate()
    {
        var rows = from t in Enumerable.Range(-1, 4) from i in Enumerable.Range(0, 3) select Fill("{0},id{1},{2}\n", t + 10, i, t < 0 ? 9 : X[i][t]);
        Write("data.txt", "t,trajectory,x\n" + string.Concat(rows), Encoding.Unicode);
        var result = Analyze(Long + "\nstart = 10");
        ExpectClean(result);
        Assert.Contains(result.Warnings, warning => warning.StartsWith("3 rows before the start", StringComparison.Ordinal));
    }

    [Theory]
    [InlineData("'t'")]
    [InlineData("'drive'")]
    [InlineData("{ column = 'drive' }")]
    [InlineData("{ times = [0, 2], values = [0, 2], interpolation = 'linear' }")]
    public void TheProtocolIsTakenAtMidpoints(string protocol)
    {
        Write("data.txt", "t,trajectory,x,drive\n0,0,0,0\n1,0,1,1\n2,0,3,2\n");
        Assert.Equal([0, 0.5 * 1, (0.5 + 1.5 * 2) * 3], Analyze(Long, protocol).Responses[0].Values);
    }

    [Theory]
    [InlineData("0,1,0\n1,1,1\n2,1,1\n0,2,0\n1,2,1\n", "data.txt:6: this trajectory ends at t = 1")]
    [InlineData("0,1,0\n1,1,1\n0,2,0\n1,2,1\n2,2,1\n", "data.txt:3: this trajectory ends at t = 1")]
    [InlineData("0,1,0\n1,1,1\n2,1,1\n0,2,0\n2,2,1\n", "data.txt:6: the time grids do not match")]
    [InlineData("0,1,0\n1,1,1\n2,1,1\n1,1,0\n", "data.txt:5: time runs backwards")]
    [InlineData("0,1,0\n1,1,\n", "data.txt:3: the value in column 'x' is missing")]
    [InlineData("0,1,0\n1,1,nan\n", "data.txt:3: the value in column 'x' is missing")]
    [InlineData("0,1,0\n1,1,1\n#DIV/0!,1,1\n", "data.txt:4: '#DIV/0!' in column 't' is not a number")]
    [InlineData("0,1,NA\n1,1,1\n", "data.txt:2: 'NA' in column 'x' is not a number")]
    [InlineData("0,1,0\n1,1,1\n2,1", "data.txt:4: the row has 2 values, but the table has 3 columns; the last line is cut off")]
    [InlineData("5,1,0\n6,1,1\n", "data.txt:2: this trajectory has no row at t = 0")]
    [InlineData("", "has no rows")]
    public void BadDataNameFileAndLine(string rows, string message)
    {
        Write("data.txt", "t,trajectory,x\n" + rows);
        Check.Refused(() => Analyze(Long), message);
    }

    [Fact]
    public void ALastLineThatMayBeCutOffIsPointedOut()
    {
        Write("data.txt", "t,trajectory,x\n0,1,0.25\n1,1,0.2");
        Assert.Contains(Analyze(Long).Warnings, warning => warning.Contains("data.txt:3: the last line has no line break"));
    }

    [Fact]
    public void ATrajectoryThatReturnsLateInALongFileIsStillFollowed()
    {
        // So many trajectories that finished ones are forgotten, which turns out to be too soon.
        IEnumerable<string> Part(params int[] times) => from id in Enumerable.Range(0, 60_000) from t in times select $"{t},{id},{t * (id % 2)}\n";
        Write("data.txt", string.Concat(Part(0, 1).Concat(Part(2)).Prepend("t,trajectory,x\n")));
        Check.Close([0, 0.5, 2], Analyze(Long).Responses[0].Values, 1e-12);
    }

    [Fact]
    public void ColumnsThatChangeAfterARestartAreRefused()
    {
        Write("data.txt", "#! FIELDS time x trajectory\n0 1 5\n#! FIELDS time x trajectory\n1 2 5\n#! FIELDS time trajectory x\n2 5 3\n");
        Check.Refused(() => Analyze(Long), "data.txt:5: the columns change");
    }

    [Fact]
    public void ATemperatureColumnIsNotTakenForTheTime()
    {
        Write("data.txt", "T,time,trajectory,x\n300,0,0,0\n302,1,0,1\n");
        Assert.Equal([0, 301], Analyze(Long, "'T'").Responses[0].Values);
    }

    [Fact]
    public void WindowsNeedOneTimeStepInAllTraces()
    {
        Write("data.txt", "t,trajectory,x\n" + string.Concat(from id in (int[])[10, 11] from i in Enumerable.Range(0, 50) select $"{i * id},{id},{i % 3}\n"));
        Check.Refused(() => Analyze(Long + "\nwindow = 50"), "data.txt:101 has a mean time step of 11");
    }

    [Fact]
    public void TheExperimentFileIsChecked()
    {
        Write("data.txt", "t,trajectory,y\n0,1,0\n1,1,1\n");
        Check.Refused(() => Analyze(Long), "no column 'x'");
        Check.Refused(() => Analyze("files = ['none/*.csv']"), "experiment.toml:2", "no file matches");
        Check.Refused(() => Analyze("files = ['data.txt', '*.txt']"), "listed twice");
        Check.Refused(() => Analyze("files = ['data.txt']"), "no column 'epsilon'");
        Check.Refused(() => Analyze(Long + "\nbeta = -1"), "experiment.toml:4: data.beta");
    }

    private static string Fill(string pattern, params object[] values) => string.Format(System.Globalization.CultureInfo.InvariantCulture, pattern, values);

    private static void ExpectClean(Result result)
    {
        Check.Close([0, 1, 2], result.Times, 1e-12);
        Check.Close(Enumerable.Range(0, 3).Select(t => X.Average(x => (x[t] - x[0]) * x[t])), Assert.Single(result.Responses).Values, 1e-12);
    }

    private Result Analyze(string data, string protocol = "'1'") =>
        ExperimentFile.Analyze(Write("experiment.toml", $"[data]\n{data}\n[perturbation]\npotential = 'x'\nprotocol = {protocol}"));
}
