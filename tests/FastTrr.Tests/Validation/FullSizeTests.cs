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
    public void EstimatesMatchTheReference(string name, double samples, Coupling coupling) =>
        Compare(name, StudyFile.Load(name).Where(run => run with { Samples = (long)samples, Coupling = coupling }), 200);

    [LongTheory]
    [InlineData("four-state-step")]
    [InlineData("four-state-sine")]
    [InlineData("driven-ring")]
    public void PathWeightsMatchTheExactResponses(string name) =>
        Compare(name, StudyFile.Load(name).Where(run => run with { Estimators = [Estimator.PathWeight] }), 5);

    [LongTheory]
    [InlineData(2)]
    [InlineData(4)]
    public void TheSineIsBiasedOnlyAtAccuracyTwo(int accuracy)
    {
        var result = Studies.Sine.Where(run => run with { Samples = 1_000_000_000, Accuracy = accuracy }).Run();
        var third = result.GetResponse("X", Estimator.Trr, 3);
        Console.WriteLine($"Long: sine at accuracy {accuracy}: trr χ₃ is {third.Deviation(third.Exact):F1} standard errors from exact; {result.Warnings.Count} warnings");
        Assert.Equal(accuracy == 2, result.Warnings.Any(warning => warning.StartsWith("trr χ₃ of X has a finite-ε bias", StringComparison.Ordinal)));
        Check.Agrees(third, accuracy == 2 ? third.Expected : third.Exact, 4e-4);
    }

    [LongTheory]
    [InlineData("four-state-step", "1", 10, 2e6)]
    [InlineData("four-state-sine", "sin(pi*t)", 500, 1e5)]
    public void RecordedPathsMatchTheReference(string name, string protocol, int intervals, double samples)
    {
        Succeeds("paths", name, "--samples", $"{samples}", "--intervals", $"{intervals}", "-o", At("paths.parquet"));
        var result = ExperimentFile.Analyze(Write("experiment.toml",
            $"[data]\ntrajectory = 'trajectory'\nfiles = ['paths.parquet']\n[perturbation]\npotential = 'X'\nprotocol = '{protocol}'\n[observables]\nX = 'X'\n[run]\norder = 3\nend = 5\nintervals = 10"));
        double[] Truth(Response response) => [.. Studies.Reference(name, response).Where((_, i) => i % 10 == 0)];
        Console.WriteLine($"Long: analyze {name}, N = {samples:g}: worst {result.Responses.Max(response => response.Deviation(Truth(response))):F1} standard errors");
        Assert.All(result.Responses, response => Check.Agrees(response, Truth(response), 50 / Math.Sqrt(samples)));
    }

    private static void Compare(string name, Study study, double largestSpread)
    {
        var clock = Stopwatch.StartNew();
        var responses = study.Run(solve: false).Responses;
        Console.WriteLine($"Long: {name}, N = {study.Settings.Samples:0e0}, {study.Settings.Coupling}, {responses[0].Estimator}: {clock.Elapsed.TotalSeconds:F1} s, "
            + $"worst {responses.Max(response => response.Deviation(Studies.Reference(name, response))):F1} standard errors, spreads {string.Join(' ', responses.Select(response => $"{response.Spread():G3}"))}");
        Assert.All(responses, response => Check.Agrees(response, Studies.Reference(name, response), largestSpread / Math.Sqrt(study.Settings.Samples)));
    }
}
