using System.Globalization;
using System.Text;
using FastTrr.IO;

namespace FastTrr.Tests.IO;

/// <summary>Recorded data are read as programs write them, and faults in them are named by file and line.</summary>
public class ExperimentTests : Scratch
{
    /// <summary>The keys of [data] for one file that holds all trajectories at ε = 0.</summary>
    private const string OneFile = "trajectory = 'trajectory'\nfiles = [{ path = 'data.txt', epsilon = 0 }]";

    private const string Headings = "t,trajectory,x\n";

    private static readonly int[] Times = [0, 1, 2];

    /// <summary>x at those times, in each of three trajectories.</summary>
    private static readonly double[][] Trajectories = [[0, 1, 3], [1, 1, 0.5], [2, 0, 4]];

    [Theory]
    [InlineData("four-state-step", "1", 20, "paths.csv", 20_000)]
    [InlineData("four-state-step", "1", 10, "paths.parquet", 150_000)]
    [InlineData("four-state-sine", "sin(pi*t)", 250, "paths.parquet", 10_000)]
    public void PathsThenAnalyzeRecoversTheResponsesFromXAlone(
        string study, string protocol, int intervals, string file, int samples)
    {
        // The reference has 100 intervals, and the analysis reports 10.
        const int ReferenceStride = 10;
        Succeeds("paths", study, "--samples", $"{samples}", "--intervals", $"{intervals}", "-o", At(file));
        string experiment = Write("experiment.toml", $$"""
            [data]
            trajectory = 'trajectory'
            files = ['{{file}}']
            [perturbation]
            potential = 'X'
            protocol = '{{protocol}}'
            [observables]
            X = 'X'
            [run]
            order = 3
            end = 5
            intervals = 10
            centre = false
            """);
        var simulated = StudyFile.Load(study)
            .Where(run => run with { Samples = samples, Intervals = intervals })
            .Run(solve: false);
        string setups = string.Join(',', simulated.Study.Plan.Epsilons.Select(epsilon => Fill("{0}", epsilon)));

        Succeeds("analyze", experiment, $"--setups={setups}", "-o", At("out"));
        var analyzed = ResultFolder.Read(At("out"));

        Assert.Equal(6, analyzed.Responses.Count);
        Assert.DoesNotContain(analyzed.Warnings, warning => !warning.Contains("bias"));
        foreach (var (fromPaths, fromRun) in analyzed.Responses.Zip(simulated.Responses))
        {
            double[] expected = [.. Studies.Reference(study, fromPaths).Where((_, i) => i % ReferenceStride == 0)];
            Check.Agrees(fromPaths, expected, largestError: 1.3 * fromRun.StandardErrors.Max());

            // These are the very trajectories of the run. Only S′ of the sine differs, by the midpoint rule.
            double tolerance = protocol == "1" ? 1e-10 : 0.2 * fromRun.StandardErrors[^1];
            Assert.Equal(fromRun.Values[^1], fromPaths.Values[^1], tolerance);
        }
    }

    [Theory]
    [InlineData(
        "run{0}.xvg", "# GROMACS\n@    title \"x y\"\n@ s0 legend \"y\"\n@ s1 legend \"x\"\n", "{0} 7 {1}\n", 1, "")]
    [InlineData("{0}/COLVAR", "#! FIELDS time x y\n#! SET min_x -pi\n", " {0}.000 {1} 7\n", 1, "")]
    [InlineData("log.{0}", "# Time-averaged data for fix 1\n# TimeStep x y\n", "{0} {1} 7\n", 500, "time_step = 0.002")]
    [InlineData("{0}.dat", "", "7\t{0}\t{1}\n", 1, "columns = ['y', 't', 'x']")]
    [InlineData("{0}.csv", "Trap 3\nTime (s);X (nm)\n", "{0};{1}\r\n", 1, "")]
    public void ReadsOneFilePerTrajectory(
        string nameFormat, string header, string rowFormat, int stepsPerTime, string keys)
    {
        foreach (var (id, x) in Trajectories.Index())
        {
            var rows = Times.Select(t => Fill(rowFormat, t * stepsPerTime, x[t]));
            Write(Fill("raw/" + nameFormat, id), header + string.Concat(rows));
        }

        var result = Analyze($"files = [{{ path = 'raw/{Fill(nameFormat, "*")}', epsilon = 0 }}]\n{keys}");

        AssertIsResponseOfTheTrajectories(result);
    }

    [Fact]
    public void RowsMayInterleaveAndStartLate()
    {
        const int Start = 10;
        const double XBeforeStart = 9;
        var rows =
            from t in Times.Prepend(-1)
            from id in Enumerable.Range(0, Trajectories.Length)
            select Fill("{0},id{1},{2}\n", Start + t, id, t < 0 ? XBeforeStart : Trajectories[id][t]);
        Write("data.txt", Headings + string.Concat(rows), Encoding.Unicode);

        var result = Analyze($"{OneFile}\nstart = {Start}");

        AssertIsResponseOfTheTrajectories(result);
        Assert.Contains(result.Warnings, text => text.StartsWith("3 rows before the start", StringComparison.Ordinal));
    }

    [Theory]
    [InlineData("'t'")]
    [InlineData("'drive'")]
    [InlineData("{ column = 'drive' }")]
    [InlineData("{ times = [0, 2], values = [0, 2], interpolation = 'linear' }")]
    public void TheProtocolIsTakenAtMidpoints(string protocol)
    {
        Write("data.txt", "t,trajectory,x,drive\n0,0,0,0\n1,0,1,1\n2,0,3,2\n");

        var response = Analyze(OneFile, protocol).Responses[0];

        // χ₁ = S′·x. Here x rises by 1 while h = 0.5, and then by 2 while h = 1.5.
        Assert.Equal([0, 0.5 * 1, (0.5 + 1.5 * 2) * 3], response.Values);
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
    [InlineData(
        "0,1,0\n1,1,1\n2,1", "data.txt:4: the row has 2 values, but the table has 3 columns; the last line is cut off")]
    [InlineData("5,1,0\n6,1,1\n", "data.txt:2: this trajectory has no row at t = 0")]
    [InlineData("", "has no rows")]
    public void BadRowsAreRefusedWithTheirFileAndLine(string rows, string message)
    {
        Write("data.txt", Headings + rows);

        Check.Refused(() => Analyze(OneFile), message);
    }

    [Fact]
    public void ATrajectoryThatEndsEarlyIsNamedWithTheFilesOwnTimes()
    {
        Write("data.txt", Headings + "10,1,0\n11,1,1\n12,1,1\n10,2,0\n11,2,1\n");

        Check.Refused(() => Analyze($"{OneFile}\nstart = 10"), "ends at t = 11, but others go on to 12");
    }

    [Fact]
    public void ALastLineThatMayBeCutOffIsPointedOut()
    {
        Write("data.txt", Headings + "0,1,0.25\n1,1,0.2");

        var result = Analyze(OneFile);

        Assert.Contains(result.Warnings, warning => warning.Contains("data.txt:3: the last line has no line break"));
    }

    [Theory]
    [InlineData("# Time-averaged data for fix 1", true)]
    [InlineData("# Positions", false)]
    public void RowsThatMayBeAveragesOverTimeArePointedOut(string title, bool isNoted)
    {
        Write("data.txt", $"{title}\n# TimeStep trajectory x\n0 1 0.25\n1 1 0.2\n");

        var result = Analyze(OneFile);

        Assert.Equal(isNoted, result.Warnings.Any(warning => warning.Contains("Nrepeat")));
    }

    [Fact]
    public void ATrajectoryThatReturnsLateInALongFileIsStillFollowed()
    {
        // So many trajectories that finished ones are forgotten, which turns out to be too soon.
        const int Count = 60_000;
        static string RowsAt(params int[] times) => string.Concat(
            from id in Enumerable.Range(0, Count)
            from t in times
            select $"{t},{id},{(int.IsOddInteger(id) ? t : 0)}\n");
        Write("data.txt", Headings + RowsAt(0, 1) + RowsAt(2));

        var response = Analyze(OneFile).Responses[0];

        // Half of them have x = t and the others x = 0, so χ₁ = t²/2.
        Check.Close([0, 0.5, 2], response.Values, 1e-12);
    }

    [Fact]
    public void ColumnsThatChangeAfterARestartAreRefused()
    {
        Write("data.txt", """
            #! FIELDS time x trajectory
            0 1 5
            #! FIELDS time x trajectory
            1 2 5
            #! FIELDS time trajectory x
            2 5 3

            """);

        Check.Refused(() => Analyze(OneFile), "data.txt:5: the columns change");
    }

    [Fact]
    public void ATemperatureColumnIsNotTakenForTheTime()
    {
        Write("data.txt", "T,time,trajectory,x\n300,0,0,0\n302,1,0,1\n");

        var response = Analyze(OneFile, protocol: "'T'").Responses[0];

        // x rises from 0 to 1, so χ₁ is T at the midpoint.
        Assert.Equal([0, 301], response.Values);
    }

    [Fact]
    public void WindowsNeedOneTimeStepInAllTraces()
    {
        static string Trace(int id, int timeStep) =>
            string.Concat(Enumerable.Range(0, 50).Select(row => $"{row * timeStep},{id},{row % 3}\n"));
        Write("data.txt", Headings + Trace(id: 10, timeStep: 10) + Trace(id: 11, timeStep: 11));

        Check.Refused(() => Analyze(OneFile + "\nwindow = 50"), "data.txt:101 has a mean time step of 11");
    }

    [Theory]
    [InlineData(OneFile, "no column 'x'")]
    [InlineData("files = ['none/*.csv']", "experiment.toml:2", "no file matches")]
    [InlineData("files = ['data.txt', '*.txt']", "listed twice")]
    [InlineData("files = ['data.txt']", "no column 'epsilon'")]
    [InlineData(OneFile + "\nbeta = -1", "experiment.toml:4: data.beta")]
    public void AMistakeInTheExperimentFileIsNamed(string dataKeys, params string[] words)
    {
        Write("data.txt", "t,trajectory,y\n0,1,0\n1,1,1\n");

        Check.Refused(() => Analyze(dataKeys), words);
    }

    private static string Fill(string format, params object[] values) =>
        string.Format(CultureInfo.InvariantCulture, format, values);

    /// <summary>With V = O = x and h = 1, χ₁(t) is the mean of (x(t) − x(0))·(x(t) − ⟨x(0)⟩).</summary>
    private static void AssertIsResponseOfTheTrajectories(Result result)
    {
        double mean = Trajectories.Average(x => x[0]);
        var expected = Times.Select(t => Trajectories.Average(x => (x[t] - x[0]) * (x[t] - mean)));
        Check.Close([0, 1, 2], result.Times, 1e-12);
        Check.Close(expected, Assert.Single(result.Responses).Values, 1e-12);
    }

    private Result Analyze(string dataKeys, string protocol = "'1'")
    {
        string path = Write("experiment.toml", $"""
            [data]
            {dataKeys}
            [perturbation]
            potential = 'x'
            protocol = {protocol}
            """);
        return ExperimentFile.Analyze(path);
    }
}
