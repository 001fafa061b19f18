using System.Runtime.InteropServices;
using System.Text;
using FastTrr.IO;

namespace FastTrr.Tests.IO;

public class RateMatrixTests : Scratch
{
    private static readonly double[] ByRows = [-1, 1, 0, 2, -5, 3, 0, 4, -4];

    [Theory]
    [InlineData("-1 1 0\n2 -5 3\n0 4 -4\n", "", "rows add up to zero")]
    [InlineData("# Q\n-1.0D0;2;0\n1;-5,0;4\n0;3;-4\n", "", "columns add up to zero")]
    [InlineData(",a,b,c\na,-1,1,0\nb,2,-5.01,3\nc,0,4,-4\n", "", "rows add up to zero")]
    [InlineData(",0,1,2\n0,-1,1,0\n1,2,-5,3\n2,0,4,-4\n", "", "rows add up to zero")]
    [InlineData("0,1,2\n-1,1,0\n2,-5,3\n0,4,-4\n", "", "rows add up to zero")]
    [InlineData("a b c\na -1 1 0\nb 2 -5 3\nc 0 4 -4\n", "", "rows add up to zero")]
    [InlineData("a,b,c\n-1,1,0\n2,-5,3\n0,4,-4\n", "", "rows add up to zero")]
    [InlineData("0,2,0\n1,0,4\n0,3,0\n", "orientation = 'columns'", null)]
    [InlineData(",1,0\n2,,3\n0,4,\n", "orientation = 'rows'", null)]
    [InlineData("a,b,c\n-,1,0\n2,-,3\n0,4,-\n", "orientation = 'rows'", null)]
    [InlineData("%%MatrixMarket matrix coordinate real general\n% rates\n3 3 4\n1 2 1\n2 1 2\n\n2 3 3\n3 2 4\n", "orientation = 'rows'", null)]
    [InlineData("%%MatrixMarket matrix array integer general\n3 3\n-1\n2\n0\n1\n-5\n4\n0\n3\n-4\n", "", "rows add up to zero")]
    public void TextFormsGiveTheSameNetwork(string text, string keys, string notice) => Expect(Encoding.UTF8.GetBytes(text), keys, notice);

    [Fact]
    public void NumPyFormsGiveTheSameNetwork()
    {
        Expect(NumPy("<f8", false, MemoryMarshal.AsBytes(ByRows.AsSpan()).ToArray()), "", "rows add up to zero");
        Expect(NumPy("<f4", true, [.. Enumerable.Range(0, 9).SelectMany(i => BitConverter.GetBytes((float)ByRows[i % 3 * 3 + i / 3]))]), "", "rows add up to zero");
        Expect(NumPy(">i4", false, [.. ByRows.SelectMany(value => Enumerable.Reverse(BitConverter.GetBytes((int)value)))]), "", "rows add up to zero");
        Check.Refused(() => Load(NumPy("<f8", false, new byte[70]), "", []), "cut off");
        Check.Refused(() => Load(NumPy("|O", false, []), "", []), "floats or integers");
    }

    [Theory]
    [InlineData("0 1 0\n2 0 3\n0 4 0", "", "the diagonal is empty, so the orientation cannot be told; set system.orientation")]
    [InlineData("0.9 0.1\n0.3 0.7", "", "transition probabilities, not rates")]
    [InlineData("0.9 0.3\n0.1 0.7", "orientation = 'columns'", "transition probabilities, not rates")]
    [InlineData("-1 1\n2 -2", "orientation = 'columns'", "its columns do not add up to zero")]
    [InlineData("-7 1\n2 -2", "", "neither its rows nor its columns")]
    [InlineData("1 -1\n-2 2", "", "negative")]
    [InlineData("-1 1 0\n2 -2 0", "", "must be square")]
    [InlineData("-1 1\n0 0", "", "one-way")]
    [InlineData("-1 1\n2 -2", "states = ['a', 'b', 'c']", "has 2 states, but system.states has 3")]
    [InlineData("%%MatrixMarket matrix coordinate real general\n2 2 3\n1 2 1\n2 1 1", "", "promises 3 entries")]
    [InlineData("%%MatrixMarket matrix coordinate real general\n2 2 1\n0 1 1", "", "q.dat:3: value 1 must be a whole number from 1 to 2")]
    [InlineData("%%MatrixMarket matrix coordinate real general\n2000000000 2000000000 1", "", "limit")]
    public void ABadMatrixIsDiagnosed(string text, string keys, string cause) => Check.Refused(() => Load(Encoding.UTF8.GetBytes(text), keys, []), cause);

    [Fact]
    public void LabelsAreFollowedInTheOrderOfTheStates()
    {
        var network = Load(",b,a\nb,-2,2\na,1,-1\n"u8.ToArray(), "states = ['a', 'b']", []).Network;
        Check.Close([2 / 3.0, 1 / 3.0], network.Equilibrium, 1e-15);
    }

    internal static byte[] NumPy(string type, bool fortran, byte[] data)
    {
        string header = $"{{'descr': '{type}', 'fortran_order': {fortran}, 'shape': (3, 3), }}".PadRight(117) + "\n";
        return [0x93, .. "NUMPY"u8, 1, 0, (byte)header.Length, 0, .. Encoding.ASCII.GetBytes(header), .. data];
    }

    private void Expect(byte[] file, string keys, string notice)
    {
        List<string> notices = [];
        Assert.Equal([(1.0, 2.0), (3.0, 4.0)], Load(file, keys, notices).Network.Transitions.Select(t => (t.Rate, t.Reverse)));
        Assert.Equal(notice is null ? 0 : 1, notices.Count(text => text.Contains(notice ?? "")));
    }

    private Study Load(byte[] file, string keys, List<string> notices)
    {
        Write("q.dat", file);
        return StudyFile.Load(Write("study.toml", $"[system]\nrate_matrix = 'q.dat'\n{keys}\n[run]\nend = 1"), notices);
    }
}
