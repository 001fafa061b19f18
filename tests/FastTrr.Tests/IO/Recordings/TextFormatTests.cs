namespace FastTrr.Tests.IO.Recordings;

/// <summary>The table in a text file is found, and nothing is left out or assumed in silence.</summary>
public class TextFormatTests : RecordingScratch
{
    private const string Windows = OneFile + "window = 1\n";
    private const string Rows = "0 1\n1 2\n2 4\n";
    private const string Memory = "Per MPI rank memory allocation (min/avg/max) = 3 | 3 | 3 Mbytes\n";
    private const string LogOfOneRun = Memory + "   Step   x\n" + Rows + "Loop time of 2 on 1 procs\n";

    /// <summary>The mean of (2 − 1)·2 and (4 − 2)·4, over the two windows of x = 1, 2, 4.</summary>
    private const double ResponseOfTrace = 5;

    [Theory]
    [InlineData("ATF\t1.0\n1\t3\n\"Note=none\"\n\"Time (s)\"\t\"x (pA)\"\t\"B (pA)\"\n0\t1\t7\n1\t2\t7\n2\t4\t7\n")]
    [InlineData("LAMMPS (2 Aug 2023)\nthermo_style custom step x\n  1 1 1\n" + LogOfOneRun + "Nlocal: 4 ave 4 max\n")]
    [InlineData("@TYPE xy\n@ s0 legend \"x\"\n" + Rows + "&\n")]
    [InlineData("#! FIELDS time x\n0 1\n#! FIELDS time x\n1 2\n2 4\n")]
    [InlineData("Instrument,trap 2\nx,0.5\ny,0.7\n\nt,x\n0,1\n1,2\n2,4\n")]
    [InlineData("@TYPE xy\nt x\n" + Rows)]
    [InlineData("#! FIELDS time d1\nt x\n" + Rows)]
    [InlineData("time x y\n0 1 7\n# time step changed\n1 2 7\n2 4 7\n")]
    [InlineData("t,x,t\n0,1,0\n1,2,1.0\n2,4,2\n")]
    [InlineData("t(s);x[nm]\n0;1\n1;2\n2;4\n")]
    [InlineData("\"\",\"t\",\"x\"\n\"1\",0,1\n\"2\",1,2\n\"3\",2,4\n")]
    public void ATableIsFoundWithoutAnyNote(string text)
    {
        Write("data", text);

        var result = Analyze(Windows);

        Assert.Equal(ResponseOfTrace, FirstResponse(result));
        Assert.DoesNotContain(result.Warnings, warning => warning.StartsWith(At("data"), StringComparison.Ordinal));
    }

    [Theory]
    [InlineData("setup\nweight 2 3.5\nt x Vol\n0 1 8\n1 2 8\n2 4 8\nLoop time of 2 s\n", "data:7: the table ends")]
    [InlineData("t,x\n0,1\n1,2\n2,4\nMean,2.3\nSD,1.5\n", "data:5: the table ends before 'Mean,2.3'")]
    [InlineData("12 2\nt x\n" + Rows, "data:1: these numbers stand above the table")]
    [InlineData("t,x\ns,nm\n0,1\n1,2\n2,4\n", "data:2: this row has no numbers, and was read as units")]
    [InlineData("t,x\n-,-\n0,1\n1,2\n2,4\n", "data:2: this row has no numbers")]
    [InlineData("T,X\nTime,Position\n(sec),(micron)\n0,1\n1,2\n2,4\n", "data:2: this row has no numbers")]
    [InlineData("\"t\" \"x\"\n\"1\" 0 1\n\"2\" 1 2\n\"3\" 2 4\n", "data:2: the rows have one cell more")]
    [InlineData("t,x\n0,1\nt,x\n1,2\n2,4\n", "data:3: the headings are repeated")]
    [InlineData("t,x\n0,1\n#0.5,9\n1,2\n2,4\n", "data:3: this looks like a row")]
    [InlineData("time,t,x\n0,5,1\n1,6,2\n2,7,4\n", "column 'time' was taken for the time")]
    [InlineData(Memory + "Step x\n0 1\nWARNING: Bond too long\n1 2\n2 4\n", "data:4: this message")]
    [InlineData(Memory + "Step E\n0 9\nLoop time of 1\n" + LogOfOneRun, "data:2: this run's table lacks a column")]
    public void WhatIsSkippedOrAssumedIsNoted(string text, string note)
    {
        Write("data", text);

        var result = Analyze(Windows);

        Assert.Equal(ResponseOfTrace, FirstResponse(result));
        AssertNoted(result, note);
    }

    [Theory]
    [InlineData(
        "# Time-averaged data for fix 1\n# TimeStep x y\n0 1 7\n# Time-averaged data\n# TimeStep e x\n1 7 2\n",
        "data:5: the columns change")]
    [InlineData("# t x y\n0 1 7\n# t e x\n1 7 2\n", "data:3: the columns change")]
    [InlineData("t,x\n0,1\nt,y\n1,2\n", "data:3: the columns change")]
    [InlineData("@ s0 legend \"x\"\n0 1\n@ s0 legend \"y\"\n1 2\n", "data:3: the columns change")]
    [InlineData("@ s0 legend \"x\"\n@ s1 legend \"b\"\n" + Rows + "&\n" + Rows, "data:6", "'&'", "data.last_line")]
    [InlineData(LogOfOneRun + LogOfOneRun, "data:6: the table ends here", "line 8", "data.first_line")]
    [InlineData("t,x\n0,1\npaused\n1,2\n", "data:3: the table ends here, at 'paused'", "line 4")]
    [InlineData("# Time-averaged data\n# TimeStep Number-of-rows\n# Row x\n0 1\n1 5\n", "data:2", "vector mode")]
    [InlineData("ATF\t1.0\n5\t2\n\"t\"\t\"x\"\n0\t1\n", "data:2: this promises 2 headings after 5 records")]
    [InlineData("t,x (nm),x (um)\n0,1,1\n", "'x' fits two columns, 'x (nm)' and 'x (um)'")]
    [InlineData("t,x,x\n0,1,1\n1,2,3\n", "data:3: there are two columns named 'x', and here they differ")]
    [InlineData("#\"Step\",\"x (kJ/mole)\"\n10,1.5\n20,1.2\n", "'Step'", "data.time,", "data.time_step")]
    [InlineData("x\n1\n2\n4\n", "data.time_step")]
    [InlineData("t,r1,r2\n0,1,2\n", "no column 'x'", "data.trajectories_in")]
    [InlineData("t,x\n0,1\n1,2\n(2),4\n", "data:4: '(2)' in column 't' is not a number")]
    [InlineData("t,x\n0,1\n1,2\n2/5,4\n", "data:4: '2/5' in column 't' is not a number")]
    public void WhatCannotBeUnderstoodIsRefusedWithItsPlace(string text, params string[] words)
    {
        Write("data", text);

        Check.Refused(() => Analyze(Windows), words);
    }

    [Theory]
    [InlineData("#! FIELDS time d1\n")]
    [InlineData("# Time-averaged data for fix 1\n# TimeStep v_x\n")]
    public void ColumnsThatAreNamedInCommentsMayStillGoByPosition(string header)
    {
        Write("data", header + Rows);

        Assert.Equal(ResponseOfTrace, FirstResponse(Analyze(Windows, potential: "c2")));
    }

    [Fact]
    public void AFirstRowWithABadCellIsNotTakenForATitle()
    {
        Write("data", "0 NA\n1 2\n2 4\n");

        Check.Refused(() => Analyze(Windows, potential: "c2"), "data:1: 'NA' in column 'c2'");
    }

    [Theory]
    [InlineData(Memory + "Step x\n0 9\n1 9\nLoop time of 1\n" + LogOfOneRun + LogOfOneRun, 7, 10)]
    [InlineData("t x\n0 9\n1 9\nt x\n" + Rows + "3 9\n", 4, 7)]
    public void TheLinesOfATableMayBeGiven(string text, int first, int last)
    {
        Write("data", text);

        var result = Analyze($"{Windows}first_line = {first}\nlast_line = {last}");

        Assert.Equal(ResponseOfTrace, FirstResponse(result));
    }

    [Theory]
    [InlineData("1\n2\n4\n", "", "x")]
    [InlineData("1\n2\n4\n", "", "c1")]
    [InlineData("Trap 3\n# nm\n1.0\n2.0\n4.0\n", "variable = 'z'", "z")]
    [InlineData("position\n1\n2\n4\n", "", "position")]
    [InlineData("1,0\n2,0\n4,0\n", "columns = ['x']", "x")]
    public void ALoneTraceTakesItsTimeFromTheTimeStep(string text, string keys, string potential)
    {
        Write("data", text);

        var result = Analyze($"{OneFile}time_step = 0.25\nwindow = 0.25\n{keys}", potential);

        Assert.Equal([0, 0.25], result.Times);
        Assert.Equal(ResponseOfTrace, FirstResponse(result));
    }

    [Fact]
    public void AnEmptyLineInALoneTraceIsNoted()
    {
        Write("data", "1\n2\n\n4\n");

        AssertNoted(Analyze(Windows + "time_step = 1"), "data:3: this line has no value");
    }

    [Theory]
    [InlineData("t (ps),x (nm)\n", "t (ns),x (nm)\n", "b: time is in ns, but in")]
    [InlineData("t,x (nm)\n", "t,x\ns,um\n", "b: x is in um, but in")]
    [InlineData("@ xaxis label \"Time (ps)\"\n@ s0 legend \"x\"\n", "t (ns),x\n", "b: time is in ns, but in")]
    public void FilesInDifferentUnitsAreRefused(string firstHeadings, string secondHeadings, string message)
    {
        Write("raw/a", firstHeadings + "0,1\n1,2\n");
        Write("raw/b", secondHeadings + "0,1\n1,2\n");

        Check.Refused(() => Analyze("files = [{ path = 'raw/*', epsilon = 0 }]"), message);
    }

    [Theory]
    [InlineData("x [µm]", false)]
    [InlineData("x", true)]
    public void AFileWithoutTheOthersUnitIsNoted(string heading, bool isNoted)
    {
        Write("raw/a", "t,x (um)\n0,1\n1,2\n");
        Write("raw/b", $"t,{heading}\n0,1\n1,2\n");

        var result = Analyze("files = [{ path = 'raw/*', epsilon = 0 }]");

        Assert.Equal(isNoted, result.Warnings.Any(warning => warning.Contains("has no unit")));
    }

    [Fact]
    public void ManyFilesGiveOneNoteOfEachKind()
    {
        for (int i = 0; i < 12; i++)
        {
            Write($"raw/{i}", $"t,x\n0,1\n1,{i}\nSaved at {i}:00\n");
        }

        var result = Analyze("files = [{ path = 'raw/*', epsilon = 0 }]");

        Assert.EndsWith("11 other places.", Assert.Single(result.Warnings, warning => warning.Contains("footer")));
    }

    [Fact]
    public void AConstantPotentialIsRefusedWithTheHintOfBackticks()
    {
        Write("data", "@ s0 legend \"1\"\n" + Rows);

        Check.Refused(() => Analyze(Windows, potential: "1"), "perturbation.potential", "constant", "`1`");
        Assert.Equal(ResponseOfTrace, FirstResponse(Analyze(Windows, potential: "`1`")));
    }

    [Fact]
    public void UnsortedRowsAreBlamedOnTheirOrder()
    {
        Write("data", "id,time,x\n0,1,0.4\n0,0,0.1\n1,0,0.3\n1,1,0.2\n");

        Check.Refused(() => Analyze(OneFile + "trajectory = 'id'"), "data:3: time runs backwards", "line 2", "Sort");
    }

    [Fact]
    public void NumberedPartsAreReadInTheOrderOfTheirNumbers()
    {
        const int Parts = 12;
        for (int part = 0; part < Parts; part++)
        {
            Write($"part_{part}.csv", $"id,t,x\n0,{part},{part}\n");
        }

        var result = Analyze("trajectory = 'id'\nfiles = [{ path = 'part_*.csv', epsilon = 0 }]");

        Assert.Equal(Enumerable.Range(0, Parts).Select(t => (double)t), result.Times);
    }

    /// <summary>χ₁ one step after the start.</summary>
    private static double FirstResponse(Result result) => Math.Round(result.Responses[0].Values[1], 12);
}
