using FastTrr.IO;

namespace FastTrr.Tests.Jump;

/// <summary>The error bars of a run have the size that they should.</summary>
public class ErrorBarTests
{
    [Theory]
    [InlineData("four-state-step", Coupling.Common, 0.95, 10.1, 13.2, 31.4)]
    [InlineData("four-state-sine", Coupling.Common, 0.87, 4.48, 3.28, 3.89)]
    [InlineData("four-state-step", Coupling.Independent, 2.38, 41.0, 61.2, 132.0)]
    [InlineData("four-state-sine", Coupling.Independent, 1.66, 13.7, 15.3, 16.5)]
    public void NonLinearResponsesHaveTheirKnownSpreads(string name, Coupling coupling, params double[] knownSpreads)
    {
        var study = StudyFile.Load(name).Where(run => run with { Samples = 2_000_000, Coupling = coupling });

        var result = study.Run();

        Check.AgreesWithExpected(result, share: 0.03);
        var ratios = result.Responses
            .Where(response => response.Order > 1)
            .Zip(knownSpreads, (response, known) => response.Spread() / known);
        Check.Close([1, 1, 1, 1], ratios, tolerance: 0.1);
    }

    [Fact]
    public void IntervalsCoverNinetyFivePercent()
    {
        var study = Studies.Step.Where(run => run with { Samples = 20_000, Estimators = Studies.AllEstimators });
        var solved = study.Run();

        Coverage.IsNinetyFivePercent("a network", study, response =>
            solved.GetResponse(response.Observable, response.Estimator, response.Order).Expected);
    }
}
