namespace FastTrr.Tests.IO.Recordings;

/// <summary>Tables with a trajectory in each column or row. They hold x = i·t, for i = 0 to 3.</summary>
public class WideTableTests : RecordingScratch
{
    private const string InColumns = OneFile + "trajectories_in = 'columns'\n";
    private const string InRows = OneFile + "trajectories_in = 'rows'\n";
    private const string Step = "time_step = 1";

    [Theory]
    [InlineData(InColumns, "0,0,0,0,0\n1,0,1,2,3\n2,0,2,4,6\n", "first column was taken for the time")]
    [InlineData(InColumns + Step, "frame,a,b,c,d\n1,0,0,0,0\n2,0,1,2,3\n3,0,2,4,6\n", "first column only counts")]
    [InlineData(InColumns + Step, "0,1,2,3\n0,0,0,0\n0,1,2,3\n0,2,4,6\n", "taken for headings")]
    [InlineData(InColumns, "t,r1,r2,r3,r4,mean\n0,0,0,0,0,0\n1,0,1,2,3,1.5\n2,0,2,4,6,3\n", "such as 'mean'")]
    [InlineData(InRows + Step, "id,x0,x1,x2\n7,0,0,0\n8,0,1,2\n9,0,2,4\n5,0,3,6\n", "such as 'id'")]
    [InlineData(InRows, "t,0,1,2\na,0,0,0\nb,0,1,2\nc,0,2,4\nd,0,3,6\nTotal,0,6,12\n", "'Total' is a summary")]
    [InlineData(InRows, "0 1 2\n0 0 0\n0 1 2\n0 2 4\n0 3 6\n", "first row was taken for the time")]
    public void WhatIsNoTrajectoryIsSetAsideWithANote(string keys, string text, string note)
    {
        Write("data", text);

        var result = Analyze(keys);

        Check.Close(ResponseOfRamps, result.Responses[0].Values, 1e-12);
        AssertNoted(result, note);
    }

    [Theory]
    [InlineData(InColumns, "a,b\n1,2\n0,3\n", "data.time_step")]
    [InlineData(InColumns + "variable = 'z'", "t,a,b\n0,1,2\n1,0,3\n", "must use 'z'", "data.variable")]
    [InlineData(InColumns, "t,a (pA),b (mV)\n0,1,2\n1,0,3\n", "'a (pA)' is in pA, but 'b (mV)' is in mV")]
    [InlineData(InColumns, "t,a,b\n0,1,2\n1,,3\n", "data:3: the value in column 'a' is missing")]
    [InlineData(InColumns + "trajectory = 'id'", "t,a,b\n0,1,2\n", "data.trajectory")]
    [InlineData(InRows + Step, "0 2 4 6 8 10 12 14 16 18\n1 0 1 1 0 1 0 0 0 1\n", "even steps", "data.time = \"r1\"")]
    public void AWideTableThatIsNotUnderstoodIsRefused(string keys, string text, params string[] words)
    {
        Write("data", text);

        Check.Refused(() => Analyze(keys), words);
    }

    [Fact]
    public void OneOfASeriesOfColumnsIsNotTakenForAllTheData()
    {
        Write("data", "time,r1,r2,r3\n0,0.1,0.3,-0.2\n1,0.4,0.2,0.1\n");

        Check.Refused(() => Analyze(OneFile, potential: "r1"), "data.trajectories_in", "data.variable");
    }

    [Fact]
    public void OtherColumnsInAFormulaAreSharedByAllTrajectories()
    {
        Write("data", "t,centre,a,b,c,d\n0,5,5,5,5,5\n1,6,6,7,8,9\n2,7,7,9,11,13\n");

        var result = Analyze(InColumns, potential: "x - centre");

        Check.Close(ResponseOfRamps, result.Responses[0].Values, 1e-12);
    }
}
