using FastTrr.Bench;
using FastTrr.Estimation;
using FastTrr.IO;
using FastTrr.Statistics;

namespace FastTrr.Tests.Jump;

/// <summary>The kernel against exact values.</summary>
public class AgreementTests
{
    [Theory]
    [InlineData("four-state-step", 50)]
    [InlineData("four-state-sine", 8)]
    [InlineData("driven-ring", 70)]
    [InlineData("ion-channel", 3)]
    public void EveryEstimatorMatchesTheReference(string name, double largestSpread)
    {
        var result = StudyFile.Load(name).Where(run => run with { Samples = 2_000_000, Estimators = Studies.AllEstimators }).Run(solve: false);
        Assert.All(result.Responses, response => Check.Agrees(response, Studies.Reference(name, response), largestSpread / Math.Sqrt(2e6), slack: name == "ion-channel" ? 1e-6 : 0));
    }

    [Theory]
    [InlineData("four-state-step", Coupling.Common, 0.95, 10.1, 13.2, 31.4)]
    [InlineData("four-state-sine", Coupling.Common, 0.87, 4.48, 3.28, 3.89)]
    [InlineData("four-state-step", Coupling.Independent, 2.38, 41.0, 61.2, 132.0)]
    [InlineData("four-state-sine", Coupling.Independent, 1.66, 13.7, 15.3, 16.5)]
    public void SpreadsAreTheKnownOnes(string name, Coupling coupling, params double[] spreads)
    {
        var result = StudyFile.Load(name).Where(run => run with { Samples = 2_000_000, Coupling = coupling }).Run();
        Check.AgreesWithExpected(result, 0.03);
        Check.Close([1, 1, 1, 1], result.Responses.Where(response => response.Order > 1).Zip(spreads, (response, spread) => response.Spread() / spread), 0.1);
    }

    [Theory]
    [InlineData("1", Coupling.Common)]
    [InlineData("sin(pi*t)", Coupling.Common)]
    [InlineData("sign(sin(2*t))", Coupling.Independent)]
    public void ACoarseTimeStepGivesTheDiscreteChain(string protocol, Coupling coupling)
    {
        var result = Studies.Sine.DrivenBy(Protocol.FromFormula(protocol))
            .Where(run => run with { Samples = 1_000_000, Intervals = 5, TimeStep = 1.0 / 3, Coupling = coupling, Estimators = Studies.AllEstimators }).Run();
        Check.AgreesWithExpected(result, 0.03);
        Assert.True(result.Responses[0].Deviation(result.Responses[0].Exact) > 10);
        Assert.Contains(result.Warnings, warning => warning.Contains("time-step bias"));
    }

    [Theory]
    [InlineData("sign(sin(7*t))")]
    [InlineData("8*step(t - 1.2345)*step(1.2545 - t)")]
    [InlineData("exp(-((t - 2.5)/0.3)^2)")]
    [InlineData("-2")]
    public void HardProtocolsAreFollowed(string protocol) => Check.AgreesWithExpected(
        Studies.Step.DrivenBy(Protocol.FromFormula(protocol)).Where(run => run with { Samples = 1_000_000, Intervals = 20, Estimators = [Estimator.Trr, Estimator.PathWeight] }).Run(), 0.06);

    [Theory]
    [InlineData(2)]
    [InlineData(4)]
    public void OrderEightWorks(int accuracy) => Check.AgreesWithExpected(
        Studies.Sine.Where(run => run with { Samples = 500_000, Order = 8, Accuracy = accuracy, Epsilon = 0.4, Intervals = 10, Estimators = Studies.AllEstimators }).Run(), 0.02);

    [Fact]
    public void TwoChannelsBetweenTheSameStatesAreKeptApart()
    {
        var motor = new Network(["a", "b"], [new("a", "b", 1, 2, 0.3, 1), new("a", "b", 0.5, 1, 0.9, -0.5)]);
        Check.AgreesWithExpected(new Study(motor, [0, 0], Protocol.Step, [new("b", [0, 1])], new RunSettings { End = 2, Samples = 500_000, Estimators = Studies.AllEstimators }).Run(), 0.03);
    }

    [Theory]
    [ClassData(typeof(Widths))]
    public void RandomNetworksAgreeWithTheExactSolver(int width)
    {
        var random = new Random(9);
        string[] protocols = ["1", "sin(3*t)", "sign(cos(2*t))", "t*exp(-t)*3", "step(t - 0.3) - 2*step(t - 1.1)"];
        foreach (var (trial, states) in ((int[])[2, 2, 3, 4, 5, 5, 8, 9, 10, 16, 17, 18, 33, 64, 66, 200, 200, 200]).Index())
        {
            var pairs = (trial % 3) switch { 0 => RandomNetworks.Chain(states), 1 => RandomNetworks.Star(states), _ => RandomNetworks.Dense(states) };
            var run = new RunSettings { End = 2, Intervals = 4, Samples = 100_000, Order = states < 100 ? 3 : 2, Epsilon = 0.3, Seed = (ulong)trial, Estimators = Studies.AllEstimators };
            var study = RandomNetworks.StudyOf(RandomNetworks.Build(states, pairs, random, randomDrive: true), random, protocols[trial % 5], run);
            Assert.All(study.Run(width).Responses, response => Check.Agrees(response, response.Expected, response.Order == 1 ? 0.003 : 0.03));
        }
    }

    [Fact]
    public void TheScalarReferenceSamplerAgreesWithTheKernel()
    {
        var study = StudyFile.Load("driven-ring").Where(run => run with { Samples = 200_000, Intervals = 6 });
        var (plan, kernel) = (study.Plan, study.Run(solve: false));
        var (block, values, totals) = (new BlockAverages(plan), new double[plan.Length], new Welford(plan.Length));
        for (int seed = 0; seed < 200 * plan.Epsilons.Count; seed++)
        {
            int setup = seed % plan.Epsilons.Count;
            new ScalarGillespie(study, plan.Epsilons[setup], seed).Sample(1000, block, setup);
            if (setup == plan.Epsilons.Count - 1)
            {
                plan.Evaluate(block, values);
                totals.Add(values, 1000);
            }
        }

        Assert.All(kernel.Moments, (moment, i) =>
        {
            int at = plan.Moment(0, i / plan.Powers, i % plan.Powers).End.Value - 1;
            Assert.Equal(totals.Means[at], moment.Means[^1], 5 * double.Hypot(totals.StandardError(at), moment.StandardErrors[^1]));
            Assert.InRange(moment.StandardErrors[^1] / totals.StandardError(at), 0.7, 1.4);
        });
    }

    [Fact]
    public void IntervalsCoverNinetyFivePercent()
    {
        var study = Studies.Step.Where(run => run with { Samples = 20_000, Estimators = Studies.AllEstimators });
        var truth = study.Run().Responses;
        var runs = Enumerable.Range(1, 400).Select(seed => study.Where(run => run with { Seed = (ulong)seed }).Run(threads: 1, solve: false).Responses).ToList();
        double[] coverage = [.. truth.Select((response, r) => runs.Average(run =>
            Enumerable.Range(1, 100).Average(i => Math.Abs(run[r].Values[i] - response.Expected[i]) <= 1.96 * run[r].StandardErrors[i] ? 1.0 : 0)))];
        Console.WriteLine($"Coverage of run: {string.Join(' ', coverage.Select(share => share.ToString("P1", null)))}");
        Assert.All(coverage, share => Assert.InRange(share, 0.93, 0.97));
    }
}
