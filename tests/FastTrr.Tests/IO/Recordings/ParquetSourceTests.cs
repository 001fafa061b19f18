namespace FastTrr.Tests.IO.Recordings;

/// <summary>Parquet as other tools write it. The files hold x = i·t, for i = 0 to 3 and t = 0, 1, 2.</summary>
public class ParquetSourceTests : RecordingScratch
{
    private const string Keys = OneFile + "trajectory = 'id'\n";

    [Theory]
    [InlineData("md5(i::text)::uuid", "j", "i * j")]
    [InlineData("18446744073709551615::ubigint - i::ubigint", "j::utinyint", "(i * j)::usmallint")]
    [InlineData("10000000000000000000000000::decimal(38, 0) + i", "j::decimal(4, 1)", "(i * j)::decimal(30, 3)")]
    [InlineData("encode('é' || i)", "j::decimal(18, 3)", "(i * j)::float")]
    [InlineData("'100000000000000000000' || i", "to_seconds(j)", "i * j")]
    [InlineData("date '2020-01-01' + i::int", "time '00:00:00' + to_seconds(j)", "i * j")]
    [InlineData("i", "timestamp '2025-03-01' + to_hours(i) + to_seconds(j)", "i * j")]
    [InlineData("i", "(timestamp '2025-03-01' + to_seconds(j))::timestamp_ns", "i * j")]
    public void IdsTimesAndValuesMayHaveAnyType(string id, string time, string x)
    {
        foreach (string version in new[] { "v1", "v2" })
        {
            Copy($"select {id} as id, {time} as t, {x} as x, [i] as list", $"parquet_version {version}");

            var result = Analyze(Keys);

            Assert.Equal([0, 1, 2], result.Times);
            Check.Close(ResponseOfRamps, result.Responses[0].Values, 1e-12);
        }
    }

    [Fact]
    public void BooleansAreZeroAndOne()
    {
        Copy("select i as id, j as t, i * j > 1 as x");

        Check.Close([0, 0.5, 0.75], Analyze(Keys).Responses[0].Values, 1e-12);
    }

    [Fact]
    public void DecimalsInTheDeltaEncodingAreRead()
    {
        const int Rows = 5000;
        DuckDb.Rows($"""
            copy (select 0 as id, i as t, (i / 4)::decimal(18, 2) as x from range({Rows}) a(i))
            to '{At("data")}' (format parquet, parquet_version v2, dictionary_size_limit 1)
            """);

        var result = Analyze(Keys);

        var encodings = DuckDb.Rows($"select encodings from parquet_metadata('{At("data")}')");
        Assert.Contains("DELTA", (string)encodings[^1][0]);
        Assert.Equal(Math.Pow((Rows - 1) / 4.0, 2), result.Responses[0].Values[^1]);
    }

    [Theory]
    [InlineData("float16.parquet", "", 2)]
    [InlineData("durations.parquet", "", 2)]
    [InlineData("durations.parquet", "time_step = 1e-3", 2000)]
    public void ArrowsOwnTypesAreRead(string file, string keys, double end)
    {
        File.Copy(Foreign(file), At("data"));

        var result = Analyze(Keys + keys);

        Assert.Equal(end, result.Times[^1]);
        Check.Close(ResponseOfRamps, result.Responses[0].Values, 1e-12);
    }

    [Theory]
    [InlineData("lz4-hadoop.parquet", "codec LZ4.")]
    [InlineData("boolean-runs.parquet", "BOOLEAN in the encoding RLE")]
    public void WhatTheLibraryWouldMisreadIsRefusedByColumnAndEncoding(string file, string words)
    {
        File.Copy(Foreign(file), At("data"));

        string message = Assert.Throws<InputException>(() => Analyze(Keys)).Message;

        Assert.Contains("column 'x' cannot be decoded", message);
        Assert.Contains(words, message);
        Assert.DoesNotContain("damaged", message);
    }

    [Theory]
    [InlineData("[i]", "column 'x' holds lists")]
    [InlineData("'open'", "column 'x' holds text")]
    public void AColumnWithoutNumbersIsNamed(string x, string message)
    {
        Copy($"select i as id, j as t, {x} as x");

        Check.Refused(() => Analyze(Keys), message);
    }

    [Theory]
    [InlineData("epsilon", "data")]
    [InlineData("epsilon", "data/**/*.parquet")]
    [InlineData("epsilon, id", "data/")]
    public void APartitionedFolderTakesItsColumnsFromItsNames(string partitions, string path)
    {
        Copy("select i as id, j as t, i * j as x, unnest([-0.1, 0, 0.1]) as epsilon", $"partition_by ({partitions})");
        Write("data/_SUCCESS", "");

        var result = Analyze($"trajectory = 'id'\nfiles = ['{path}']");

        Assert.Equal([-0.1, 0, 0.1], result.Moments.Select(moment => moment.Epsilon).Distinct());
        Assert.All(result.Moments, moment => Assert.Equal(4, moment.Samples));
    }

    [Fact]
    public void AnEmptyPartIsSkippedWithANote()
    {
        Directory.CreateDirectory(At("data"));
        DuckDb.WriteParquet(At("data/part-0.parquet"), "select 0 as id, 0 as t, 0 as x where false");
        DuckDb.WriteParquet(At("data/part-1.parquet"), "select 0 as id, j as t, j as x from range(3) b(j)");

        AssertNoted(Analyze(Keys), "part-0.parquet: has no rows");
    }

    private void Copy(string select, string options = "compression snappy") => DuckDb.Rows($"""
        copy ({select} from range(4) a(i), range(3) b(j) order by i, j)
        to '{At("data")}' (format parquet, {options})
        """);
}
