using FastTrr.Bench;
using FastTrr.Estimation;
using FastTrr.IO;
using FastTrr.Statistics;

namespace FastTrr.Tests.Jump;

/// <summary>The kernel against exact values, and against a plain sampler.</summary>
public class AgreementTests
{
    [Theory]
    [InlineData("four-state-step", 50, 0)]
    [InlineData("four-state-sine", 8, 0)]
    [InlineData("driven-ring", 70, 0)]
    [InlineData("ion-channel", 3, 1e-6)]
    public void EveryEstimatorMatchesTheReference(string name, double largestSpread, double slack)
    {
        const int Samples = 2_000_000;
        var study = StudyFile.Load(name)
            .Where(run => run with { Samples = Samples, Estimators = Studies.AllEstimators });

        var result = study.Run(solve: false);

        double largestError = largestSpread / Math.Sqrt(Samples);
        Assert.All(
            result.Responses,
            response => Check.Agrees(response, Studies.Reference(name, response), largestError, slack));
    }

    [Theory]
    [InlineData("1", Coupling.Common)]
    [InlineData("sin(pi*t)", Coupling.Common)]
    [InlineData("sign(sin(2*t))", Coupling.Independent)]
    public void ACoarseTimeStepGivesTheDiscreteChainAndWarnsOfItsBias(string protocol, Coupling coupling)
    {
        var study = Studies.Sine.DrivenBy(Protocol.FromFormula(protocol)).Where(run => run with
        {
            Samples = 1_000_000,
            Intervals = 5,
            TimeStep = 1.0 / 3,
            Coupling = coupling,
            Estimators = Studies.AllEstimators,
        });

        var result = study.Run();

        Check.AgreesWithExpected(result, share: 0.03);
        Response first = result.Responses[0];
        double standardErrorsFromContinuousTime = first.Deviation(first.Exact);
        Assert.True(standardErrorsFromContinuousTime > 10);
        Assert.Contains(result.Warnings, warning => warning.Contains("time-step bias"));
    }

    [Theory]
    [InlineData("sign(sin(7*t))")]
    [InlineData("8*step(t - 1.2345)*step(1.2545 - t)")]
    [InlineData("exp(-((t - 2.5)/0.3)^2)")]
    [InlineData("-2")]
    public void SquareWavesPulsesAndNegativeStepsAreFollowed(string protocol)
    {
        var study = Studies.Step.DrivenBy(Protocol.FromFormula(protocol)).Where(run => run with
        {
            Samples = 1_000_000,
            Intervals = 20,
            Estimators = [Estimator.Trr, Estimator.PathWeight],
        });

        Check.AgreesWithExpected(study.Run(), share: 0.06);
    }

    [Theory]
    [InlineData(2)]
    [InlineData(4)]
    public void ResponsesUpToOrderEightMatchTheirExpectedValues(int accuracy)
    {
        var study = Studies.Sine.Where(run => run with
        {
            Samples = 500_000,
            Order = 8,
            Accuracy = accuracy,
            Epsilon = 0.4,
            Intervals = 10,
            Estimators = Studies.AllEstimators,
        });

        Check.AgreesWithExpected(study.Run(), share: 0.02);
    }

    [Fact]
    public void TwoTransitionsBetweenTheSameStatesAreKeptApart()
    {
        var fuelled = new Transition("a", "b", Rate: 1, Reverse: 2, Split: 0.3, Work: 1);
        var loaded = new Transition("a", "b", Rate: 0.5, Reverse: 1, Split: 0.9, Work: -0.5);
        var motor = new Network(["a", "b"], [fuelled, loaded]);
        var run = new RunSettings { End = 2, Samples = 500_000, Estimators = Studies.AllEstimators };
        var study = new Study(motor, potential: [0, 0], Protocol.Step, [new Observable("b", [0, 1])], run);

        Check.AgreesWithExpected(study.Run(), share: 0.03);
    }

    [Theory]
    [ClassData(typeof(Widths))]
    public void RandomNetworksAgreeWithTheExactSolver(int width)
    {
        // The sizes lie on both sides of those at which the tables outgrow a register or a power of two.
        int[] sizes = [2, 2, 3, 4, 5, 5, 8, 9, 10, 16, 17, 18, 33, 64, 66, 200, 200, 200];
        var random = new Random(9);
        foreach (var (trial, states) in sizes.Index())
        {
            var result = RandomStudy(trial, states, random).Run(width);

            Assert.All(
                result.Responses,
                response => Check.Agrees(response, response.Expected, response.Order == 1 ? 0.003 : 0.03));
        }
    }

    [Fact]
    public void TheScalarReferenceSamplerGivesTheSameMomentsAndErrors()
    {
        const int Blocks = 200;
        const int SamplesPerBlock = 1000;
        var study = StudyFile.Load("driven-ring")
            .Where(run => run with { Samples = Blocks * SamplesPerBlock, Intervals = 6 });

        var kernel = study.Run(solve: false);
        Welford scalar = RunScalarSampler(study, Blocks, SamplesPerBlock);

        Assert.All(kernel.Moments, moment =>
        {
            int setup = study.Plan.Epsilons.ToList().IndexOf(moment.Epsilon);
            int atEnd = study.Plan.Moment(observable: 0, setup, moment.Power).End.Value - 1;
            double kernelError = moment.StandardErrors[^1];
            double scalarError = scalar.StandardError(atEnd);
            Assert.Equal(scalar.Means[atEnd], moment.Means[^1], 5 * double.Hypot(scalarError, kernelError));
            Assert.InRange(kernelError / scalarError, 0.7, 1.4);
        });
    }

    /// <summary>Successive trials take the shapes of network in turn, and so they do the protocols.</summary>
    private static Study RandomStudy(int trial, int states, Random random)
    {
        string[] protocols = ["1", "sin(3*t)", "sign(cos(2*t))", "t*exp(-t)*3", "step(t - 0.3) - 2*step(t - 1.1)"];
        var pairs = (trial % 3) switch
        {
            0 => RandomNetworks.Chain(states),
            1 => RandomNetworks.Star(states),
            _ => RandomNetworks.Dense(states),
        };
        var run = new RunSettings
        {
            End = 2,
            Intervals = 4,
            Samples = 100_000,
            Order = states < 100 ? 3 : 2,
            Epsilon = 0.3,
            Seed = (ulong)trial,
            Estimators = Studies.AllEstimators,
        };
        var network = RandomNetworks.Build(states, pairs, random, randomDrive: true);
        return RandomNetworks.StudyOf(network, random, protocols[trial % protocols.Length], run);
    }

    private static Welford RunScalarSampler(Study study, int blocks, int samplesPerBlock)
    {
        var plan = study.Plan;
        var averages = new BlockAverages(plan);
        var totals = new Welford(plan.Length);
        double[] values = new double[plan.Length];
        for (int block = 0; block < blocks; block++)
        {
            foreach (var (setup, epsilon) in plan.Epsilons.Index())
            {
                int seed = block * plan.Epsilons.Count + setup;
                new ScalarGillespie(study, epsilon, seed).Sample(samplesPerBlock, averages, setup);
            }

            plan.Evaluate(averages, values);
            totals.Add(values, samplesPerBlock);
        }

        return totals;
    }
}
