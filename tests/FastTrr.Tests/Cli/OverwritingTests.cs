using FastTrr.IO;
using FastTrr.IO.Storage;

namespace FastTrr.Tests.Cli;

/// <summary>Inputs are never replaced, and a user's other files only with --force.</summary>
public class OverwritingTests : UsersFolder
{
    private const string IsAnInput = "is one of the inputs";
    private const string IsForeign = "is not as FastTrr wrote it";

    private readonly string study;

    public OverwritingTests()
    {
        Write("rates.csv", Rates);
        study = WriteStudy("study.toml", "rates.csv");
    }

    [LinuxFact]
    public void AnInputIsRefusedHoweverItsPathIsSpeltOrLinked()
    {
        Bash("mkdir sub; ln -s rates.csv soft.csv; ln rates.csv hard.csv; ln -s . here");
        string[] spellings = ["rates.csv", "sub/../rates.csv", "soft.csv", "hard.csv", "here/here/rates.csv"];

        var outcomes = spellings.Select(path => Command("paths", study, "--samples", "2", "-o", At(path), "--force"));

        Assert.All(outcomes, outcome => AssertRefused(outcome, IsAnInput));
        Assert.Equal(Rates, File.ReadAllText(At("rates.csv")));
    }

    [LinuxFact]
    public void LinksAreFollowedWhereThereAreNoInodesToCompare()
    {
        Bash("mkdir sub; ln -s ../rates.csv sub/soft.csv; ln -s sub other");

        Assert.Equal(FileIdentity.WithoutLinks(At("rates.csv")), FileIdentity.WithoutLinks(At("other/soft.csv")));
    }

    [Theory]
    [InlineData]
    [InlineData("--force")]
    public void DataThatAreNamedLikeAResultStay(params string[] flags)
    {
        string experiment = WriteExperiment("lab/e.toml", "responses.csv");
        string data = File.ReadAllText(At("lab/responses.csv"));

        Succeeds(["analyze", experiment, "-o", At("lab"), .. flags]);

        Assert.Equal(data, File.ReadAllText(At("lab/responses.csv")));
    }

    [Fact]
    public void DataAreNotReplacedByACopyOfTheResults()
    {
        string experiment = WriteExperiment("lab/e.toml", "responses.csv");
        var before = Snapshot("lab");

        AssertRefused(Command("analyze", experiment, "-o", At("lab"), "--force", "--csv"), IsAnInput);
        Assert.Equal(before, Snapshot("lab"));
    }

    [Fact]
    public void TheLibraryKeepsTheSameRule()
    {
        var result = ExperimentFile.Analyze(WriteExperiment("lab/e.toml", "responses.csv"));
        var before = Snapshot("lab");

        Check.Refused(() => ResultFolder.Write(result, At("lab"), overwrite: true, csv: true), IsAnInput);
        Assert.Equal(before, Snapshot("lab"));
    }

    [Fact]
    public void TheLibraryMayRenewResultsThatItHasRead()
    {
        Succeeds("run", study, "-o", At("out"));

        ResultFolder.Write(ResultFolder.Read(At("out")), At("out"), overwrite: true, csv: true);

        Assert.Contains("responses.csv", NamesIn("out"));
    }

    [Fact]
    public void AMergeDoesNotReplaceOneOfItsSources()
    {
        Succeeds("run", study, "--seed", "1", "-o", At("a"));
        Succeeds("run", study, "--seed", "2", "-o", At("b"));

        AssertRefused(Command("merge", At("a"), At("b"), "-o", At("a"), "--force"), IsAnInput);
    }

    [Theory]
    [InlineData("responses.csv")]
    [InlineData("moments.parquet")]
    [InlineData("responses-X.svg")]
    [InlineData("checkpoint.bin")]
    public void AUsersFileInTheWayIsRefusedBeforeAnyWork(string name)
    {
        const string DaysOfWork = "1e15";
        Write($"out/{name}", "mine");

        AssertRefused(Command("run", study, "--samples", DaysOfWork, "--csv", "-o", At("out")), IsForeign);
        Assert.Equal([name], NamesIn("out"));
    }

    [Fact]
    public void ForceReplacesAUsersFileInTheWay()
    {
        string figure = Write("out/responses-X.svg", "mine");

        Succeeds("run", study, "-o", At("out"), "--force");

        Assert.StartsWith("<?xml", File.ReadAllText(figure));
    }

    [Fact]
    public void TidyingRemovesAndListsOnlyWhatTheEarlierRunWrote()
    {
        Succeeds("run", study, "--csv", "-o", At("out"));
        File.Copy(At("out/responses-X.svg"), At("out/responses-X-for-paper.svg"));
        Succeeds("plot", At("out"), "-o", At("out/responses-compare.svg"));
        File.AppendAllText(At("out/moments.csv"), "a remark of the user's\n");
        Write("out/sweep.csv", "mine");

        var (output, _) = Succeeds("exact", study, "--force", "--no-plot", "-o", At("out"));

        Assert.Equal(
            ["moments.csv", "responses-X-for-paper.svg", "responses-compare.svg", "responses.parquet", "sweep.csv"],
            NamesIn("out"));
        Assert.Contains(
            "Removed the earlier checkpoint.bin, responses.csv, moments.parquet, responses-X.svg from",
            output.Replace('\n', ' '));
    }

    [Fact]
    public void AFolderOfTheFirstReleaseIsTidiedAlike()
    {
        const string UnsealedFigure = $"<?xml version=\"1.0\"?>\n{OutputFolder.FigureMark}\n<svg/>\n";
        foreach (string path in Directory.GetFiles(Path.Join(AppContext.BaseDirectory, "Data/format-1/shard-0")))
        {
            Write($"out/{Path.GetFileName(path)}", File.ReadAllBytes(path));
        }

        string observable = ResultFolder.Read(At("out")).Responses[0].Observable;
        Write($"out/responses-{observable}.svg", UnsealedFigure);
        Write("out/responses-copy.svg", UnsealedFigure);

        Succeeds("exact", study, "--force", "--no-plot", "-o", At("out"));

        Assert.Equal(["responses-copy.svg", "responses.parquet"], NamesIn("out"));
    }

    [Fact]
    public void OwnFiguresAreRedrawnWithoutAFlag()
    {
        Succeeds("run", study, "-o", At("out"));
        Succeeds("plot", At("out"), "-o", At("figure.svg"));

        Succeeds("plot", At("out"));
        Succeeds("plot", At("out"), At("out"), "-o", At("figure.svg"));
    }

    [Fact]
    public void ADrawingACopyAndAnEditedFigureAreTheUsers()
    {
        Succeeds("run", study, "-o", At("out"));
        string figure = At("out/responses-X.svg");
        File.Copy(figure, At("copy.svg"));
        File.WriteAllText(figure, File.ReadAllText(figure).Replace("Response of", "Figure 2:"));

        AssertRefused(Command("plot", At("out"), "-o", Write("drawing.svg", "<svg/>")), IsForeign);
        AssertRefused(Command("plot", At("out"), "-o", At("copy.svg")), IsForeign);
        AssertRefused(Command("plot", At("out")), IsForeign);
        Succeeds("plot", At("out"), "--force");
    }

    private static void AssertRefused((int Code, string Output, string Errors) outcome, string cause)
    {
        Assert.Equal(BadInput, outcome.Code);
        Assert.Contains(cause, outcome.Errors);
    }
}
