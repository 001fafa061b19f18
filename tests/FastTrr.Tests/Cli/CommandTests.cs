using System.Xml.Linq;
using FastTrr.IO;

namespace FastTrr.Tests.Cli;

/// <summary>What the everyday commands print and store.</summary>
public class CommandTests : Scratch
{
    [Fact]
    public void InitAloneListsTheBuiltInStudies() => Assert.Contains("ion-channel", Succeeds("init").Output);

    [Fact]
    public void InitThenRunWritesTablesFiguresAndASummary()
    {
        Estimator[] estimators = [Estimator.Trr, Estimator.PathWeight];
        Result fromLibrary = Studies.Step.Where(run => run with { Samples = 10_000, Estimators = estimators }).Run();

        Succeeds("init", "four-state-step", "-o", At("my study.toml"));
        var (summary, _) = Succeeds(
            "run", At("my study.toml"),
            "--samples", "10_000",
            "--threads", "3",
            "--vector-width", "128",
            "--estimators", "TRR,path_weight",
            "-o", At("out"));

        Assert.Matches(@"10,000 samples in 3 setups\n128-bit vectors, 3 threads, .* samples/s", summary);
        Assert.Equal(["checkpoint.bin", "moments.parquet", "responses-X.svg", "responses.parquet"], FileNames("out"));
        Check.Identical(fromLibrary, ResultFolder.Read(At("out")));
    }

    [Fact]
    public void PlotRedrawsTheFigureThatRunDrew()
    {
        Succeeds("run", "four-state-step", "--samples", "1e4", "--estimators", "trr,path_weight", "-o", At("out"));
        string figure = At("out/responses-X.svg");
        string drawnByRun = File.ReadAllText(figure);
        File.Delete(figure);

        Succeeds("plot", At("out"));

        Assert.Equal(drawnByRun, File.ReadAllText(figure));
    }

    [Fact]
    public void ExactWritesTheTrueResponsesQuietly()
    {
        var (output, _) = Succeeds("exact", "driven-ring", "-o", At("out"), "--quiet");

        Assert.Empty(output);
        Assert.All(ResultFolder.Read(At("out")).Responses, response =>
        {
            Assert.Equal(Estimator.Exact, response.Estimator);
            Assert.Equal(0, response.Samples);
            Check.Close(Studies.Reference("driven-ring", response), response.Values, 1e-9);
        });
    }

    [Fact]
    public void ForceRemovesStaleResultsAndNothingElse()
    {
        Succeeds("run", "ion-channel", "--samples", "1000", "--csv", "-o", At("out"));
        Write("out/responses-mine.svg", "<svg/>");

        Succeeds("exact", "four-state-step", "--force", "-o", At("out"));

        Assert.Equal(["responses-X.svg", "responses-mine.svg", "responses.parquet"], FileNames("out"));
    }

    [Fact]
    public void ResumingKeepsTheCsvCopies()
    {
        Succeeds("run", "four-state-step", "--samples", "1000", "--csv", "-o", At("out"));

        Succeeds("run", "four-state-step", "--samples", "1000", "--resume", "-o", At("out"));

        Assert.Contains("moments.csv", FileNames("out"));
    }

    [Fact]
    public void UsersTextStaysText()
    {
        // A spreadsheet formula, console markup, XML, OxyPlot's mathematics, a CSV quote and a path, all in one.
        const string Name = "=[red]<b>&x_{1}^{2}\"/..";
        const string NameInCsv = "\"'=[red]<b>&x_{1}^{2}\"\"/..\"";
        string study = Write("[odd].toml", $$"""
            [system]
            transitions = [{ from = 'a', to = 'b', rate = 1, reverse = 1 }]
            [perturbation]
            potential = { b = 1 }
            [observables]
            '{{Name}}' = { b = 1 }
            [run]
            end = 1
            """);

        var (summary, _) = Succeeds("run", study, "--samples", "1000", "--csv", "-o", At("out"));

        var figure = XDocument.Load(Assert.Single(Directory.GetFiles(At("out"), "*.svg")));
        string firstCsvRow = File.ReadLines(At("out/responses.csv")).ElementAt(1);
        Assert.Contains(Name, summary);
        Assert.Contains(figure.Descendants(), element => !element.HasElements && element.Value.Contains(Name));
        Assert.StartsWith($"{NameInCsv},trr,1,0,", firstCsvRow);
        Assert.Equal(Name, ResultFolder.Read(At("out")).Responses[0].Observable);
    }

    private string[] FileNames(string folder) =>
        [.. Directory.GetFiles(At(folder)).Select(Path.GetFileName).Order(StringComparer.Ordinal)];
}
