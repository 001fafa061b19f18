using FastTrr.IO;

namespace FastTrr.Tests.IO;

/// <summary>Another program reads the tables that we write, and we read its tables.</summary>
public class ForeignProgramTests : Scratch
{
    private const long Samples = 10_000;

    /// <summary>Three trajectories i = 0, 1, 2 in equilibrium, with x = i·t at t = 0, 1, 2.</summary>
    private const string Recording = """
        select ('run' || i) as id, j::int as t, (j * i)::float as x, 0.0 as epsilon
        from range(3) a(i), range(3) b(j)
        order by i, j
        """;

    private const string Experiment = """
        [data]
        files = ['data.pq']
        trajectory = 'id'
        [perturbation]
        potential = 'x'
        """;

    private static readonly Lazy<Result> StepRun = new(() => Studies.Step.Taking(Samples).Run());

    [Fact]
    public void TheTablesHaveTheDocumentedColumns()
    {
        ResultFolder.Write(StepRun.Value, Root);

        string[] ofResponses =
        [
            "observable VARCHAR", "estimator VARCHAR", "order INTEGER", "t DOUBLE", "value DOUBLE", "stderr DOUBLE",
            "exact DOUBLE", "expected DOUBLE", "epsilon DOUBLE", "samples BIGINT", "few_events INTEGER",
        ];
        string[] ofMoments =
        [
            "observable VARCHAR", "epsilon DOUBLE", "power INTEGER", "t DOUBLE", "mean DOUBLE", "stderr DOUBLE",
            "samples BIGINT",
        ];
        Assert.Equal(ofResponses, DuckDb.Schema(At("responses.parquet")));
        Assert.Equal(ofMoments, DuckDb.Schema(At("moments.parquet")));
    }

    [Theory]
    [InlineData("responses.parquet")]
    [InlineData("responses.csv")]
    public void EveryResponseIsReadToTheLastBit(string file)
    {
        ResultFolder.Write(StepRun.Value, Root, csv: true);

        // CSV has no types, and DuckDB would guess a wider integer.
        const string AsInt32 = """replace ("order"::int as "order", few_events::int as few_events)""";
        var rows = DuckDb.Rows($"select * {AsInt32} from '{At(file)}'");

        Assert.Equal(ResponseRows(StepRun.Value), rows);
    }

    [Theory]
    [InlineData("moments.parquet")]
    [InlineData("moments.csv")]
    public void EveryMomentIsReadToTheLastBit(string file)
    {
        ResultFolder.Write(StepRun.Value, Root, csv: true);

        var rows = DuckDb.Rows($"select * replace (power::int as power) from '{At(file)}'");

        Assert.Equal(MomentRows(StepRun.Value), rows);
    }

    [Theory]
    [InlineData("responses.parquet")]
    [InlineData("moments.parquet")]
    public void TheMetadataSayHowToRepeatTheRun(string file)
    {
        ResultFolder.Write(StepRun.Value, Root);

        var metadata = DuckDb.Metadata(At(file));

        Assert.Equal("1", metadata["fasttrr.format"]);
        Assert.Equal("false", metadata["fasttrr.partial"]);
        Assert.Equal(typeof(Study).Assembly.GetName().Version.ToString(3), metadata["fasttrr.version"]);
        var storedStudy = StudyFile.Load(Write("stored.toml", metadata["fasttrr.study"]));
        Check.Identical(StepRun.Value, storedStudy.Run(solve: false));
    }

    [Fact]
    public void WhatIsUnknownIsNull()
    {
        const long Curves = 6;
        const long Times = 101;
        ResultFolder.Write(Studies.Step.Taking(1).Run(solve: false), Root);

        long Known(string column) => DuckDb.Value<long>($"select count({column}) from '{At("responses.parquet")}'");

        Assert.Equal(Curves * Times, Known("value"));
        Assert.Equal(0, Known("stderr"));
        Assert.Equal(0, Known("exact"));
        Assert.Equal(0, Known("expected"));
    }

    [Theory]
    [InlineData("SNAPPY")]
    [InlineData("ZSTD")]
    public void ParquetFromAnotherProgramIsAnalysed(string codec)
    {
        DuckDb.WriteParquet(At("data.pq"), Recording, codec);

        var result = Analyze();

        Check.Close([0, 5 / 3.0, 20 / 3.0], result.Responses[0].Values, 1e-12);
    }

    [Fact]
    public void ANullInParquetIsRefusedWithItsRow()
    {
        DuckDb.WriteParquet(At("data.pq"), $"select * replace (nullif(x, 4) as x) from ({Recording})");

        Check.Refused(() => Analyze(), "data.pq:9: the value in column 'x' is missing");
    }

    [Fact]
    public void TruncatedParquetIsRefused()
    {
        DuckDb.WriteParquet(At("data.pq"), Recording);
        Write("data.pq", File.ReadAllBytes(At("data.pq"))[..^20]);

        Check.Refused(() => Analyze(), "data.pq: is damaged");
    }

    [Fact]
    public void EachJumpAddsTheDriveTimesItsChangeOfPotentialToTheEntropy()
    {
        string jumps = WritePaths("jumps.parquet", "--jumps");

        double largestMiss = DuckDb.Value<double>($"""
            select max(abs(miss)) from (
                select (potential - lag(potential) over path) * sin(pi() * t) - (entropy - lag(entropy) over path) miss
                from '{jumps}'
                window path as (partition by epsilon, trajectory order by t))
            """);

        Assert.InRange(largestMiss, 0, 1e-10);
    }

    [Fact]
    public void TheJumpsEndWhereTheGridEnds()
    {
        const long Setups = 5;
        const long SamplesOfPaths = 300;
        string jumps = WritePaths("jumps.parquet", "--jumps");
        string grid = WritePaths("grid.csv");

        long equalEnds = DuckDb.Value<long>($"""
            select count(*)
            from '{jumps}' join '{grid}' using (epsilon, trajectory, t, state, potential, entropy, X)
            where t = 5
            """);

        Assert.Equal(Setups * SamplesOfPaths, equalEnds);
    }

    private static IEnumerable<object[]> ResponseRows(Result result)
    {
        const double Epsilon = 0.1;
        foreach (var response in result.Responses)
        {
            string estimator = response.Estimator == Estimator.Trr ? "trr" : "conventional";
            foreach (var (i, t) in result.Times.Index())
            {
                yield return
                [
                    "X", estimator, response.Order, t, response.Values[i], response.StandardErrors[i],
                    response.Exact[i], response.Expected[i], Epsilon, Samples, response.FewEvents[i] ? 1 : 0,
                ];
            }
        }
    }

    private static IEnumerable<object[]> MomentRows(Result result)
    {
        foreach (var moment in result.Moments)
        {
            foreach (var (i, t) in result.Times.Index())
            {
                yield return ["X", moment.Epsilon, moment.Power, t, moment.Means[i], moment.StandardErrors[i], Samples];
            }
        }
    }

    private Result Analyze() => ExperimentFile.Analyze(Write("experiment.toml", Experiment));

    /// <summary>Writes 300 samples of the study whose protocol is sin(πt), and returns the file's path.</summary>
    private string WritePaths(string name, params string[] options)
    {
        Succeeds(["paths", "four-state-sine", "--samples", "300", .. options, "-o", At(name)]);
        return At(name);
    }
}
