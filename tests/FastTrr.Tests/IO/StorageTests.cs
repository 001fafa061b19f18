using DuckDB.NET.Data;
using FastTrr.IO;
using FastTrr.IO.Storage;

namespace FastTrr.Tests.IO;

public class StorageTests : Scratch
{
    [Fact]
    public void DuckDbReadsSchemaValuesAndMetadata()
    {
        var result = Studies.Step.Taking(10_000).Run();
        ResultFolder.Write(result, Root, csv: true);
        Assert.Equal(
            "observable VARCHAR, estimator VARCHAR, order INTEGER, t DOUBLE, value DOUBLE, stderr DOUBLE, exact DOUBLE, expected DOUBLE, epsilon DOUBLE, samples BIGINT",
            string.Join(", ", Query($"describe from '{At("responses.parquet")}'").Select(row => $"{row[0]} {row[1]}")));
        Assert.Equal(
            "observable VARCHAR, epsilon DOUBLE, power INTEGER, t DOUBLE, mean DOUBLE, stderr DOUBLE, samples BIGINT",
            string.Join(", ", Query($"describe from '{At("moments.parquet")}'").Select(row => $"{row[0]} {row[1]}")));
        foreach (string ending in (string[])["parquet", "csv"])
        {
            Assert.Equal(
                result.Responses.SelectMany(r => result.Times.Select((t, i) => (object[])["X", r.Estimator == Estimator.Trr ? "trr" : "conventional", r.Order, t, r.Values[i], r.StandardErrors[i], r.Exact[i], r.Expected[i], 0.1, 10_000L])),
                Query($"select * replace (\"order\"::int as \"order\") from '{At("responses." + ending)}'"));
            Assert.Equal(
                result.Moments.SelectMany(m => result.Times.Select((t, i) => (object[])["X", m.Epsilon, m.Power, t, m.Means[i], m.StandardErrors[i], 10_000L])),
                Query($"select * replace (power::int as power) from '{At("moments." + ending)}'"));
        }

        foreach (string table in (string[])["responses.parquet", "moments.parquet"])
        {
            var metadata = Query($"select decode(key), decode(value) from parquet_kv_metadata('{At(table)}')").ToDictionary(row => (string)row[0], row => row[1] as string);
            Assert.Equal(("1", "false"), (metadata["fasttrr.format"], metadata["fasttrr.partial"]));
            Assert.Equal(typeof(Study).Assembly.GetName().Version.ToString(3), metadata["fasttrr.version"]);
            Check.Identical(result, StudyFile.Load(Write("stored.toml", metadata["fasttrr.study"])).Run(solve: false));
        }
    }

    [Fact]
    public void WhatIsUnknownIsNull()
    {
        ResultFolder.Write(Studies.Step.Taking(1).Run(solve: false), Root);
        Assert.Equal([606L, 0L, 0L, 0L], Query($"select count(value), count(stderr), count(exact), count(expected) from '{At("responses.parquet")}'")[0]);
    }

    [Fact]
    public void ResultsReadBackAndMerge()
    {
        var (first, second) = (Studies.Sine.Taking(5000).Run(), Studies.Sine.Where(run => run with { Samples = 7000, Seed = 2 }).Run());
        ResultFolder.Write(first, At("first"));
        Check.Identical(first, ResultFolder.Read(At("first")));
        Check.Identical(Simulation.Merge([first, second]), Simulation.Merge([second, ResultFolder.Read(At("first"))]));
        Check.Refused(() => ResultFolder.Write(second, At("first")), "already holds results");
    }

    [Theory]
    [InlineData("SNAPPY")]
    [InlineData("ZSTD")]
    public void ParquetFromOtherProgramsIsAnalysed(string codec)
    {
        const string Rows = "select ('run' || i) as id, j::int as t, (j * i)::float as x, 0.0 as epsilon from range(3) a(i), range(3) b(j) order by i, j";
        string experiment = Write("experiment.toml", "[data]\nfiles = ['data.pq']\ntrajectory = 'id'\n[perturbation]\npotential = 'x'");
        Query($"copy ({Rows}) to '{At("data.pq")}' (format parquet, compression {codec})");
        Check.Close([0, 5 / 3.0, 20 / 3.0], ExperimentFile.Analyze(experiment).Responses[0].Values, 1e-12);

        Query($"copy (select * replace (nullif(x, 4) as x) from ({Rows})) to '{At("data.pq")}' (format parquet)");
        Check.Refused(() => ExperimentFile.Analyze(experiment), "data.pq:9: the value in column 'x' is missing");
        Write("data.pq", File.ReadAllBytes(At("data.pq"))[..^20]);
        Check.Refused(() => ExperimentFile.Analyze(experiment), "data.pq: is damaged");
    }

    [Fact]
    public void JumpsAddUpToTheEntropyAndEndInTheGridsState()
    {
        Succeeds("paths", "four-state-sine", "--samples", "300", "--jumps", "-o", At("jumps.parquet"));
        Succeeds("paths", "four-state-sine", "--samples", "300", "-o", At("grid.csv"));
        const string Steps = "select *, (potential - lag(potential) over w) * sin(pi() * t) - (entropy - lag(entropy) over w) as miss from '{0}' window w as (partition by epsilon, trajectory order by t)";
        Assert.InRange((double)Query($"select max(abs(miss)) from ({Steps.Replace("{0}", At("jumps.parquet"))})")[0][0], 0, 1e-10);
        Assert.Equal(1500L, Query($"select count(*) from '{At("jumps.parquet")}' join '{At("grid.csv")}' using (epsilon, trajectory, t, state, potential, entropy, X) where t = 5")[0][0]);
    }

    [Fact]
    public void FilesOfFormatOneStillOpenResumeAndMerge()
    {
        string stored = Path.Join(AppContext.BaseDirectory, "Data", "format-1");
        var first = ResultFolder.Read(Path.Join(stored, "shard-0"));
        Assert.Equal((true, 9, 20, 5000L), (first.IsPartial, first.Responses.Count, first.Moments.Count, first.Responses[0].Samples));

        // The checkpoint's layout must still lead to the numbers in the tables beside it.
        Check.Identical(first, Simulation.Merge([first]));

        Directory.CreateDirectory(At("resumed"));
        File.Copy(Path.Join(stored, "unfinished", Checkpoint.FileName), At($"resumed/{Checkpoint.FileName}"));
        Assert.Contains("Resuming after", Succeeds("run", Path.Join(stored, "study.toml"), "--shard", "1/2", "--resume", "-o", At("resumed")).Errors);
        var whole = Simulation.Merge([first, ResultFolder.Read(At("resumed"))]);
        Assert.Equal((false, 10_000L), (whole.IsPartial, whole.Responses[0].Samples));
        Assert.All(whole.Responses.Zip(first.Responses), pair => Check.Agrees(pair.First, pair.Second.Expected, 0.1));
        Assert.Equal(12, SweepTable.Read(Path.Join(stored, "sweep")).Count);
    }

    private static List<object[]> Query(string sql)
    {
        using var connection = new DuckDBConnection("DataSource=:memory:");
        connection.Open();
        using var command = connection.CreateCommand();
        command.CommandText = sql;
        using var reader = command.ExecuteReader();
        List<object[]> rows = [];
        while (reader.Read())
        {
            rows.Add([.. Enumerable.Range(0, reader.FieldCount).Select(reader.GetValue)]);
        }

        return rows;
    }
}
