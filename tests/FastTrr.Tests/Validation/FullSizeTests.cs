using System.Diagnostics;
using FastTrr.IO;

namespace FastTrr.Tests.Validation;

/// <summary>The figures in docs/validation.md.</summary>
public class FullSizeTests : Scratch
{
    [LongTheory]
    [InlineData("four-state-step", 1e10, Coupling.Common)]
    [InlineData("four-state-sine", 1e10, Coupling.Common)]
    [InlineData("four-state-step", 1e9, Coupling.Common)]
    [InlineData("four-state-sine", 1e9, Coupling.Common)]
    [InlineData("driven-ring", 1e9, Coupling.Common)]
    [InlineData("ion-channel", 1e8, Coupling.Common)]
    [InlineData("four-state-step", 1e8, Coupling.Independent)]
    [InlineData("four-state-sine", 1e8, Coupling.Independent)]
    public void EstimatesMatchTheReference(string name, double samples, Coupling coupling)
    {
        var study = StudyFile.Load(name).Where(run => run with { Samples = (long)samples, Coupling = coupling });

        CheckAgainstReference(name, study, largestSpread: 200);
    }

    [LongTheory]
    [InlineData("four-state-step")]
    [InlineData("four-state-sine")]
    [InlineData("driven-ring")]
    public void PathWeightsMatchTheExactResponses(string name)
    {
        var study = StudyFile.Load(name).Where(run => run with { Estimators = [Estimator.PathWeight] });

        CheckAgainstReference(name, study, largestSpread: 5);
    }

    [LongTheory]
    [InlineData(2, true)]
    [InlineData(4, false)]
    public void TheSineIsBiasedOnlyAtAccuracyTwo(int accuracy, bool isBiased)
    {
        var study = Studies.Sine.Where(run => run with { Samples = 1_000_000_000, Accuracy = accuracy });

        var result = study.Run();

        var third = result.GetResponse("X", Estimator.Trr, order: 3);
        Console.WriteLine(
            $"Long: sine at accuracy {accuracy}: "
            + $"trr χ₃ is {third.Deviation(third.Exact):F1} standard errors from exact; "
            + $"{result.Warnings.Count} warnings");
        bool warnsOfBias = result.Warnings.Any(
            warning => warning.StartsWith("trr χ₃ of X has a finite-ε bias", StringComparison.Ordinal));
        Assert.Equal(isBiased, warnsOfBias);
        Check.Agrees(third, isBiased ? third.Expected : third.Exact, largestError: 4e-4);
    }

    [LongTheory]
    [InlineData("four-state-step", "1", 10, 2e6)]
    [InlineData("four-state-sine", "sin(pi*t)", 500, 1e5)]
    public void RecordedPathsMatchTheReference(string name, string protocol, int intervals, double samples)
    {
        const double LargestSpread = 50;
        Succeeds("paths", name, "--samples", $"{samples}", "--intervals", $"{intervals}", "-o", At("paths.parquet"));
        string experiment = Write("experiment.toml", $"""
            [data]
            trajectory = 'trajectory'
            files = ['paths.parquet']
            [perturbation]
            potential = 'X'
            protocol = '{protocol}'
            [observables]
            X = 'X'
            [run]
            order = 3
            end = 5
            intervals = 10
            """);

        var responses = ExperimentFile.Analyze(experiment).Responses;

        double worst = responses.Max(response => response.Deviation(Truth(response)));
        Console.WriteLine($"Long: analyze {name}, N = {samples:g}: worst {worst:F1} standard errors");
        Assert.All(responses, response => Check.Agrees(response, Truth(response), LargestSpread / Math.Sqrt(samples)));

        // The reference has 100 intervals, ten to each of the analysis.
        double[] Truth(Response response) => [.. Studies.Reference(name, response).Where((_, time) => time % 10 == 0)];
    }

    private static void CheckAgainstReference(string name, Study study, double largestSpread)
    {
        var run = study.Settings;
        var clock = Stopwatch.StartNew();
        var responses = study.Run(solve: false).Responses;
        double seconds = clock.Elapsed.TotalSeconds;

        double worst = responses.Max(response => response.Deviation(Studies.Reference(name, response)));
        string spreads = string.Join(' ', responses.Select(response => $"{response.Spread():G3}"));
        Console.WriteLine(
            $"Long: {name}, N = {run.Samples:0e0}, {run.Coupling}, {responses[0].Estimator}: {seconds:F1} s, "
            + $"worst {worst:F1} standard errors, spreads {spreads}");

        double largestError = largestSpread / Math.Sqrt(run.Samples);
        Assert.All(responses, response => Check.Agrees(response, Studies.Reference(name, response), largestError));
    }
}
