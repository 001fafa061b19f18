using System.Text;
using FastTrr.IO;

namespace FastTrr.Tests.IO;

/// <summary>
/// One chain of three states, saved in many ways. Its rates are 1 and 2 between the first two states, and 3 and 4
/// between the last two.
/// </summary>
public class RateMatrixTests : Scratch
{
    private const string Sparse = "%%MatrixMarket matrix coordinate real general\n";
    private const string Dense = "%%MatrixMarket matrix array integer general\n";

    private static readonly int[] RowByRow = [-1, 1, 0, 2, -5, 3, 0, 4, -4];
    private static readonly int[] ColumnByColumn = [-1, 2, 0, 1, -5, 4, 0, 3, -4];

    private readonly List<string> notices = [];

    [Theory]
    [InlineData("-1 1 0\n2 -5 3\n0 4 -4\n", "rows")]
    [InlineData("# Q\n-1.0D0;2;0\n1;-5,0;4\n0;3;-4\n", "columns")]
    [InlineData(",a,b,c\na,-1,1,0\nb,2,-5.01,3\nc,0,4,-4\n", "rows")]
    [InlineData(",0,1,2\n0,-1,1,0\n1,2,-5,3\n2,0,4,-4\n", "rows")]
    [InlineData("0,1,2\n-1,1,0\n2,-5,3\n0,4,-4\n", "rows")]
    [InlineData("a b c\na -1 1 0\nb 2 -5 3\nc 0 4 -4\n", "rows")]
    [InlineData("a,b,c\n-1,1,0\n2,-5,3\n0,4,-4\n", "rows")]
    [InlineData(Dense + "3 3\n-1\n2\n0\n1\n-5\n4\n0\n3\n-4\n", "rows")]
    public void TheDiagonalShowsTheOrientation(string text, string orientation)
    {
        var study = Load(text);

        AssertIsTheChain(study);
        AssertWasNoticed(orientation);
    }

    [Theory]
    [InlineData("0,2,0\n1,0,4\n0,3,0\n", "columns")]
    [InlineData(",1,0\n2,,3\n0,4,\n", "rows")]
    [InlineData("a,b,c\n-,1,0\n2,-,3\n0,4,-\n", "rows")]
    [InlineData(Sparse + "% rates\n3 3 4\n1 2 1\n2 1 2\n\n2 3 3\n3 2 4\n", "rows")]
    public void AStatedOrientationNeedsNoDiagonalAndGivesNoNotice(string text, string orientation)
    {
        var study = Load(text, $"orientation = '{orientation}'");

        AssertIsTheChain(study);
        Assert.Empty(notices);
    }

    [Fact]
    public void NumPyDoublesAreRead()
    {
        byte[] entries = [.. RowByRow.SelectMany(rate => BitConverter.GetBytes((double)rate))];

        var study = Load(NumPyBytes.ThreeByThree("<f8", entries));

        AssertIsTheChain(study);
        AssertWasNoticed("rows");
    }

    [Fact]
    public void NumPySinglesInFortranOrderAreRead()
    {
        byte[] entries = [.. ColumnByColumn.SelectMany(rate => BitConverter.GetBytes((float)rate))];

        var study = Load(NumPyBytes.ThreeByThree("<f4", entries, fortranOrder: true));

        AssertIsTheChain(study);
        AssertWasNoticed("rows");
    }

    [Fact]
    public void NumPyBigEndianIntegersAreRead()
    {
        byte[] entries = [.. RowByRow.SelectMany(rate => Enumerable.Reverse(BitConverter.GetBytes(rate)))];

        var study = Load(NumPyBytes.ThreeByThree(">i4", entries));

        AssertIsTheChain(study);
        AssertWasNoticed("rows");
    }

    [Fact]
    public void ANumPyFileThatIsCutOffIsRefused()
    {
        byte[] twoBytesShort = new byte[9 * sizeof(double) - 2];

        Check.Refused(() => Load(NumPyBytes.ThreeByThree("<f8", twoBytesShort)), "cut off");
    }

    [Fact]
    public void ANumPyArrayOfObjectsIsRefused() =>
        Check.Refused(() => Load(NumPyBytes.ThreeByThree("|O", entries: [])), "floats or integers");

    [Theory]
    [InlineData(
        "0 1 0\n2 0 3\n0 4 0", "", "the diagonal is empty, so the orientation cannot be told; set system.orientation")]
    [InlineData("0.9 0.1\n0.3 0.7", "", "transition probabilities, not rates")]
    [InlineData("0.9 0.3\n0.1 0.7", "orientation = 'columns'", "transition probabilities, not rates")]
    [InlineData("-1 1\n2 -2", "orientation = 'columns'", "its columns do not add up to zero")]
    [InlineData("-7 1\n2 -2", "", "neither its rows nor its columns")]
    [InlineData("1 -1\n-2 2", "", "negative")]
    [InlineData("-1 1 0\n2 -2 0", "", "must be square")]
    [InlineData("-1 1\n0 0", "", "one-way")]
    [InlineData("-1 1\n2 -2", "states = ['a', 'b', 'c']", "has 2 states, but system.states has 3")]
    [InlineData(Sparse + "2 2 3\n1 2 1\n2 1 1", "", "promises 3 entries")]
    [InlineData(Sparse + "2 2 1\n0 1 1", "", "q.dat:3: value 1 must be a whole number from 1 to 2")]
    [InlineData(Sparse + "2000000000 2000000000 1", "", "limit")]
    public void ABadMatrixIsDiagnosed(string text, string systemKeys, string cause) =>
        Check.Refused(() => Load(text, systemKeys), cause);

    [Fact]
    public void LabelsAreFollowedInTheOrderOfTheStates()
    {
        // b is listed first, and is left twice as fast as a.
        var study = Load(",b,a\nb,-2,2\na,1,-1\n", "states = ['a', 'b']");

        Check.Close([2 / 3.0, 1 / 3.0], study.Network.Equilibrium, 1e-15);
    }

    private static void AssertIsTheChain(Study study)
    {
        var rates = study.Network.Transitions.Select(transition => (transition.Rate, transition.Reverse));
        Assert.Equal([(1.0, 2.0), (3.0, 4.0)], rates);
    }

    private void AssertWasNoticed(string orientation) =>
        Assert.Single(notices, notice => notice.Contains($"{orientation} add up to zero"));

    private Study Load(string matrix, string systemKeys = "") => Load(Encoding.UTF8.GetBytes(matrix), systemKeys);

    private Study Load(byte[] matrix, string systemKeys = "")
    {
        Write("q.dat", matrix);
        string path = Write("study.toml", $"[system]\nrate_matrix = 'q.dat'\n{systemKeys}\n[run]\nend = 1");
        return StudyFile.Load(path, notices);
    }
}
