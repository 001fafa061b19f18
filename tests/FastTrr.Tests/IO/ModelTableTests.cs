using FastTrr.IO;

namespace FastTrr.Tests.IO;

/// <summary>Matrices and tables of rates from other programs are read, or the cell or line at fault is named.</summary>
public class ModelTableTests : Scratch
{
    private const string TabulatedProtocol = """
        transitions = [{ from = 'A', to = 'B', rate = 1, reverse = 1 }]
        [perturbation]
        protocol = { file = 'data', interpolation = 'linear' }
        """;

    private const string Labelled = "state,A,B,C\nA,-1,1,0\nB,2,-5,3\nC,0,4,-4\n";

    private readonly List<string> notices = [];

    [Theory]
    [InlineData("\"\",\"V1\",\"V2\",\"V3\"\n\"1\",-1,1,0\n\"2\",2,-5,3\n\"3\",0,4,-4\n", "1 2 3")]
    [InlineData("\"V1\" \"V2\" \"V3\"\n\"1\" -1 1 0\n\"2\" 2 -5 3\n\"3\" 0 4 -4\n", "1 2 3")]
    [InlineData("\"\",\"a\",\"b\",\"c\"\n\"1\",-1,1,0\n\"2\",2,-5,3\n\"3\",0,4,-4\n", "a b c")]
    [InlineData("\"\",\"X1\",\"X2\",\"X3\"\n\"a\",-1,1,0\n\"b\",2,-5,3\n\"c\",0,4,-4\n", "a b c")]
    [InlineData("     [,1] [,2] [,3]\n[1,]   -1    1    0\n[2,]    2   -5    3\n[3,]    0    4   -4\n", "1 2 3")]
    [InlineData("state,1,2,3\n1,-1,1,0\n2,2,-5,3\n3,0,4,-4\n", "1 2 3")]
    [InlineData("U,0,1,0\n1,2,0,3\nF,0,4,0\n", "U 1 F")]
    [InlineData(",U,1,F\nU,0,1,0\n1,2,0,3\nF,0,4,0\n", "U 1 F")]
    [InlineData(
        "%%MatrixMarket matrix coordinate unsigned-integer general\n3 3 4\n1 2 1\n2 1 2\n2 3 3\n3 2 4", "1 2 3")]
    public void TheLayoutsOfOtherProgramsAreRead(string text, string states)
    {
        var network = Load("rate_matrix = 'data'\norientation = 'rows'", text).Network;

        Assert.Equal(states.Split(' '), network.States);
        Assert.Equal([(1.0, 2.0), (3.0, 4.0)], network.Transitions.Select(each => (each.Rate, each.Reverse)));
    }

    [Theory]
    [InlineData("state,A,B,C\nA,-2/5,2/5,0\nB,1.2,-2.1,0.9\nC,0,0.5,-0.5\n", "data:2: '-2/5' in column 'A'")]
    [InlineData("-2/5 2/5 0\n1.2 -2.1 0.9\n0 0.5 -0.5\n", "data:1: '-2/5' in column 'c1'")]
    [InlineData("state,A,B,Remarks\nA,-1,1,checked\nB,2,-2,checked\n", "data:2: 'checked' in column 'Remarks'")]
    [InlineData("state,A,B,C\nA,about -1,1,0\nB,2,-5,3\nC,0,4,-4\n", "data:2: 'about -1' in column 'A'")]
    [InlineData("[[-0.4  0.4]\n [ 1.2 -1.2]]\n", "data:1: the brackets")]
    [InlineData("0.5\n0.2 0.7\n0.4 0.1 0.9\n", "data:3: the rows up to here have 1, 2, 3 values, as in a triangular")]
    [InlineData(",a,b\nb,-1,1\na,2,-2\n", "row 1 is 'b' and its column 'a'")]
    [InlineData(",1,2\n2,-1,1\n1,2,-2\n", "row 1 is '2' and its column '1'")]
    public void ABadMatrixNamesTheCellOrLineAtFault(string text, string message) =>
        Check.Refused(() => Load("rate_matrix = 'data'", text), message);

    [Fact]
    public void LabelsThatNearlyMatchTheStatesAreRefused() => Check.Refused(
        () => Load("rate_matrix = 'data'\nstates = ['c', 'b', 'a']", Labelled), "'A'", "did you mean 'a'");

    [Theory]
    [InlineData("['shut', 'open', 'dead']", true)]
    [InlineData("['C', 'B', 'A']", false)]
    public void LabelsThatGoByPositionAreShownWithTheirStates(string states, bool isNoted)
    {
        Load($"rate_matrix = 'data'\nstates = {states}", Labelled);

        Assert.Equal(isNoted, notices.Any(notice => notice.Contains("by position: A is")));
    }

    [Theory]
    [InlineData("from,to,rate,reverse,split\nA,B,1,2\nB,C,1,2,0.3\n", "data:2: this row has no split, so it is 0.5.")]
    [InlineData("from,to,rate,reverse,work\nA,B,1,2,\nB,C,1,2,\n", "data:2: this row has no work, so it is 0, as in 1")]
    [InlineData("from,to,rate,reverse\n,,1/s,1/s\nA,B,1,2\n", "data:2: this row has no numbers")]
    [InlineData("from,to,rate,reverse\nA,B,1,2\nSource: run 7\n", "data:3: the table ends before")]
    [InlineData("from,to,rate,reverse\nA,B,1,2\n#3,B,1,2\n", "data:3: this looks like a row")]
    [InlineData("\"from\" \"to\" \"rate\" \"reverse\"\n\"1\" \"A\" \"B\" 1 2\n", "data:2: the rows have one cell more")]
    public void ARowThatIsSkippedOrFilledIsNoted(string table, string note)
    {
        Load("transitions = 'data'", table);

        Assert.Contains(note, Assert.Single(notices));
    }

    [Theory]
    [InlineData("from,to,rate,reverse\nA,B,1,2\n")]
    [InlineData("from,to,rate,split\nA,B,1,\nB,A,2,0.3\n")]
    public void ATableThatLeavesNothingOpenGivesNoNote(string table)
    {
        Load("transitions = 'data'", table);

        Assert.Empty(notices);
    }

    [Theory]
    [InlineData("t,time\n3,0\n5,1\n", "from 'time' and h from 't'")]
    [InlineData("h,value\n0,3\n1,5\n", "from 'h' and h from 'value'")]
    [InlineData("t,time,h\n7,0,3\n8,1,5\n", "from 'time' and h from 'h'")]
    public void AProtocolTableWithTwoNamesForOneThingSaysWhichWasRead(string table, string note)
    {
        var study = Load(TabulatedProtocol, table);

        Assert.Equal(4, study.Drive.At(0.5), tolerance: 1e-12);
        Assert.Contains(note, Assert.Single(notices));
    }

    [Fact]
    public void AProtocolTableWithOneNameForEachGivesNoNote()
    {
        var study = Load(TabulatedProtocol, "step,time,h\n7,0,3\n8,1,5\n");

        Assert.Equal(4, study.Drive.At(0.5), tolerance: 1e-12);
        Assert.Empty(notices);
    }

    private Study Load(string systemKeys, string data)
    {
        Write("data", data);
        return StudyFile.Load(Write("study.toml", $"[system]\n{systemKeys}\n[run]\nend = 1"), notices);
    }
}
