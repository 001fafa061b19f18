using FastTrr.Cli.Display;
using FastTrr.IO.Studies;

namespace FastTrr.Tests.Cli;

/// <summary>Messages are clear, short, and never long in coming.</summary>
public class MessageTests : UsersFolder
{
    private const int ScreenWidth = 80;

    [Theory]
    [InlineData("-o needs a value, but is followed by the option '--force'", "-o", "--force")]
    [InlineData("--seed needs a value, but is followed by the option '-o'", "--seed", "-o", "out")]
    [InlineData("-o needs a value, but it is empty", "-o", "")]
    public void AMissingValueIsAnError(string message, params string[] options)
    {
        var (code, _, errors) = Command(["run", "four-state-step", "--samples", "1000", .. options]);

        Assert.Equal(BadInput, code);
        Assert.Contains(message, errors);
    }

    [Theory]
    [InlineData(@"sub\rates.csv")]
    [InlineData(@"sub\data.csv")]
    [InlineData(@"C:\Users\rates.csv")]
    public void ABackslashBetweenDoubleQuotesGetsAHint(string path)
    {
        var (_, _, errors) = Command("exact", WriteStudy("study.toml", path), "-o", At("out"));

        Assert.Contains("between single quotes", errors);
    }

    [Theory]
    [InlineData("X")]
    [InlineData("the_probability_that_the_channel_is_open_at_last")]
    public void SummariesFitTheScreenAndKeepNamesWhole(string observable)
    {
        Write("rates.csv", Rates);
        string study = WriteStudy("study.toml", "rates.csv", observable);
        string[] common = [study, "--order", "3", "--csv", "--force", "-o", At("out")];

        var run = Succeeds(["run", .. common]);
        var sweep = Succeeds(["sweep", .. common, "--epsilon", "0.1,0.2", "--coupling", "common,independent"]);
        var list = Succeeds("init");

        string[] lines = (run.Output + sweep.Output + list.Output).Split('\n');
        Assert.All(lines, line => Assert.InRange(line.Length, 0, ScreenWidth));
        Assert.Contains(observable, sweep.Output);
    }

    [Fact]
    public void NotesOfOneKindAreCounted()
    {
        using var errors = new StringWriter { NewLine = "\n" };
        var terminal = new Terminal(TextWriter.Null, errors, isInteractive: false);

        terminal.Note(["'a' is not used.", "Other news.", "'b' is not used.", "'c' is not used.", "Other news."]);

        Assert.Equal("note: 'a' is not used. (2 more like this)\nnote: Other news.\n", errors.ToString());
    }

    [Fact]
    public void EveryCommandThatComputesTakesThreads()
    {
        string experiment = WriteExperiment("e.toml", "data.csv");

        Succeeds("run", "four-state-step", "--samples", "1000", "--threads", "1", "-o", At("run"));
        Succeeds("merge", At("run"), "--threads", "1", "-o", At("merge"));
        Succeeds("exact", "four-state-step", "--threads", "1", "-o", At("exact"));
        Succeeds("analyze", experiment, "--threads", "1", "-o", At("analyze"));
    }

    [Fact]
    public void NoBuiltInStudyHasAFindingAboutItself() =>
        Assert.All(BuiltInStudies.Names, name => Assert.Empty(StudySource.Load(name).Study.Check()));

    [Fact]
    public void SilentWorkGetsALineEveryFewSeconds()
    {
        List<string> lines = [];
        var heartbeat = new Heartbeat(lines.Add) { Activity = "Reading" };

        heartbeat.During(() =>
        {
            for (int seconds = 1; seconds <= 13; seconds++)
            {
                heartbeat.Beat(seconds);
            }

            return 0;
        });

        Assert.Equal(["Reading… 4.0 s so far", "Reading… 8.0 s so far", "Reading… 12 s so far"], lines);
    }
}
