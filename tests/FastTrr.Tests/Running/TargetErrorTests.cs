using FastTrr.Running;

namespace FastTrr.Tests.Running;

public class TargetErrorTests
{
    [Fact]
    public void ARunStopsJustBelowItsTargetAtTheSameSampleOnAnyThreads()
    {
        var study = Studies.Sine.Where(run => run with { Samples = 100_000_000, TargetError = 2e-3 });

        var result = study.Run(threads: 1, solve: false);

        Assert.InRange(result.Responses.Max(response => response.StandardErrors.Max()), 1.8e-3, 2e-3);
        Assert.False(result.IsPartial);
        Check.Identical(result, study.Run(threads: 7, solve: false));
    }

    [Fact]
    public void SeeingNoJumpsIsNotConvergence()
    {
        var frozen = new Network(["a", "b"], [new("a", "b", Rate: 1e-12, Reverse: 1e-12)]);
        var settings = new RunSettings { End = 1, Samples = 1_000_000, TargetError = 0.1 };

        var result = new Study(frozen, potential: [0, 1], Protocol.Step, observables: [], settings).Run();

        Assert.Equal(settings.Samples, result.Responses[0].Samples);
        Assert.Equal(0, result.Responses[0].StandardErrors.Max());
        Assert.Contains(result.Warnings, warning => warning.Contains("before its target error"));
        Assert.Contains(result.Warnings, warning => warning.Contains("Few samples or none"));
    }

    [Fact]
    public void SetupsThatNeverPartAreNotTrusted()
    {
        // Without a parting, trr χ₂ is just its last term: far off, with a small error bar.
        var study = Studies.Step.Where(run =>
            run with { Samples = 1000, Epsilon = 2e-4, Estimators = [Estimator.Trr], TargetError = 0.1 });

        var result = study.Run(solve: false);

        bool SweepTrusts(Response response) =>
            !double.IsNaN(SweepPoint.Of(response, result.Times, Coupling.Common, skipUntil: 0).StandardError);
        Assert.Equal([true, false, false], result.Responses.Select(SweepTrusts));
        Assert.Equal(1000, result.Responses[0].Samples);
        Assert.Contains(result.Warnings, warning => warning.Contains("Few samples or none contributed to trr χ₂"));
    }
}
