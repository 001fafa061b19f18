namespace FastTrr.Tests.Cli;

/// <summary>The check command shows how a file was understood.</summary>
public class CheckCommandTests : Scratch
{
    private const string Experiment = """
        [data]
        trajectory = 'id'
        files = [{ path = '*.csv', epsilon = 0 }]
        [perturbation]
        potential = 'x'
        """;

    private const string Data = "Trap 3\nid,Time (ms),X (nm)\n1,0,0\n1,2,1\n2,0,1\n2,2,3\n";

    [Fact]
    public void AStudyShowsItsStatesOccupanciesRatesAndSplits()
    {
        string path = Write("study.toml", """
            [system]
            transitions = [{ from = '[shut]', to = 'open', rate = 1, reverse = 3, split = 0.3 }]
            [perturbation]
            potential = { open = 2 }
            [run]
            end = 1
            """);

        var (output, _) = Succeeds("check", path);

        Assert.Matches(@"\[shut\] +0\.75 +0 ", output);
        Assert.Matches(@"open +0\.25 +2 ", output);
        Assert.Matches(@"\[shut\] +open +1 +3 +0\.3 ", output);
    }

    [Theory]
    [InlineData("", true)]
    [InlineData("--end=2", false)]
    public void AStudyWithoutAnEndIsShownAndSaidToSuitOnlyASpectrum(string option, bool warns)
    {
        string path = Write("study.toml", """
            [system]
            transitions = [{ from = 'shut', to = 'open', rate = 1, reverse = 3 }]
            [perturbation]
            potential = { open = 2 }
            """);

        var (output, errors) = option == "" ? Succeeds("check", path) : Succeeds("check", path, option);

        Assert.Matches(@"shut +0\.75 +0 ", output);
        Assert.Equal(warns, errors.Contains("no run.end"));
        Assert.Equal(!warns, output.Contains("Times: 0 to"));
    }

    [Fact]
    public void TheMeanInASymmetricWellIsShownAsZero()
    {
        var (output, _) = Succeeds("check", "double-well");

        Assert.Matches(@"position +0 +0\.923", output);
        Assert.Matches(@"right +0\.5 +0\.5", output);
    }

    [Fact]
    public void AnExperimentShowsItsLinesColumnsUnitsAndSetups()
    {
        Write("a.csv", Data);

        var (output, _) = Succeeds("check", Write("experiment.toml", Experiment));

        Assert.Matches(@"a\.csv +text +0 +3 to 6 +4\b", output);
        Assert.Matches(@"time +column 'Time \(ms\)' +ms", output);
        Assert.Matches(@"x +column 'X \(nm\)' +nm", output);
        Assert.Matches(@"trajectories[\s─]+0 +2\b", output);
    }

    [Fact]
    public void WhatWasUnderstoodBeforeAFaultIsStillShown()
    {
        Write("a.csv", Data + "3,0,oops\n");

        var (code, output, errors) = Command("check", Write("experiment.toml", Experiment));

        Assert.Equal(2, code);
        Assert.Contains("column 'X (nm)'", output);
        Assert.Contains("a.csv:7: 'oops'", errors);
    }

    [Fact]
    public void NothingIsWritten()
    {
        Write("a.csv", Data);
        string path = Write("unwritten.toml", Experiment);
        var before = Snapshot("");

        Succeeds("check", path);

        Assert.Equal(before, Snapshot(""));
        Assert.False(Directory.Exists("results/unwritten"));
    }
}
