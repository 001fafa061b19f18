using FastTrr.Exact;

namespace FastTrr.Tests.Diagnostics;

public class BiasTests
{
    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void ALargeEpsilonIsReportedAndASmallOneIsNot(bool solve)
    {
        bool WarnsAt(double epsilon) => Studies.Sine
            .Where(run => run with { Samples = 4_000_000, Epsilon = epsilon, Intervals = 20 })
            .Run(solve: solve)
            .Warnings.Any(warning => warning.StartsWith("trr χ₃ of X has a finite-ε bias", StringComparison.Ordinal));

        Assert.True(WarnsAt(0.5));
        Assert.False(WarnsAt(0.1));
    }

    [Fact]
    public void BiasIsReportedWhenOnlyTheTrueResponsesWereFound()
    {
        var study = Studies.Sine.Where(run =>
            run with { Samples = 2_000_000, Epsilon = 0.8, Estimators = [Estimator.Trr] });
        var truth = new ExactSolver(study.PoseExactProblem(), default).Responses();
        var withoutExpected = new ExactValues(Responses: truth, Unbiased: truth);

        var result = Simulation.Report(study.Shard(0, of: 1).State, study.Plan, withoutExpected);

        Assert.Equal(2, result.Warnings.Count(warning => warning.Contains("most likely from finite-ε bias")));
    }
}
