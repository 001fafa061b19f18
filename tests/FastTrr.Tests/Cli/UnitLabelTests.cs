namespace FastTrr.Tests.Cli;

/// <summary>Figures label their axes with units, from the data's headings or else from the units table.</summary>
public class UnitLabelTests : Scratch
{
    private const string Study = """
        [system]
        transitions = [{ from = 'shut', to = 'open', rate = 1, reverse = 3 }]
        [perturbation]
        potential = { open = 1 }
        [observables]
        current = { open = 20 }
        [run]
        end = 1
        order = 2
        samples = 2000
        [units]
        time = 'ms'
        observables.current = '<pA>'
        """;

    [Theory]
    [InlineData("run")]
    [InlineData("exact")]
    public void PlotRedrawsAStudysFigureWithItsUnits(string command)
    {
        Succeeds(command, Write("study.toml", Study), "-o", At("out"), "--no-plot");

        Succeeds("plot", At("out"));

        string figure = File.ReadAllText(At("out/responses-current.svg"));
        Assert.Contains("t (ms)", figure);
        Assert.Contains("χ₂ (&lt;pA&gt; per ε²)", figure);
    }

    [Fact]
    public void MergedShardsKeepTheUnits()
    {
        string path = Write("study.toml", Study);
        Succeeds("run", path, "--shard", "0/2", "-o", At("first"), "--no-plot");
        Succeeds("run", path, "--shard", "1/2", "-o", At("second"), "--no-plot");

        Succeeds("merge", At("first"), At("second"), "-o", At("out"));

        Assert.Contains("t (ms)", File.ReadAllText(At("out/responses-current.svg")));
    }

    [Theory]
    [InlineData("", "x", "t (s)", "χ₁ (nm per ε)")]
    [InlineData("time_step = 2", "x", "t (fs)", "χ₁ (nm per ε)")]
    [InlineData("", "x^2", "t (s)", "χ₁ (nm² per ε)")]
    public void AHeadingGivesTheUnitWhereItStillHolds(string keys, string observable, string time, string response)
    {
        Write("data.csv", "id,t (s),x (nm)\n1,0,0\n1,1,1\n2,0,1\n2,1,3\n");
        string path = Write("experiment.toml", $$"""
            [data]
            trajectory = 'id'
            files = [{ path = 'data.csv', epsilon = 0 }]
            {{keys}}
            [perturbation]
            potential = 'x'
            [observables]
            O = '{{observable}}'
            [units]
            time = 'fs'
            observables.O = 'nm²'
            """);
        Succeeds("analyze", path, "-o", At("out"), "--no-plot");

        Succeeds("plot", At("out"));

        string figure = File.ReadAllText(At("out/responses-O.svg"));
        Assert.Contains(time, figure);
        Assert.Contains(response, figure);
    }

    [Fact]
    public void AUnitForAnUnknownObservableIsRefused()
    {
        var (code, _, errors) = Command("check", Write("study.toml", Study + "\nobservables.curent = 'pA'"));

        Assert.Equal(2, code);
        Assert.Contains("did you mean 'current'", errors);
    }
}
