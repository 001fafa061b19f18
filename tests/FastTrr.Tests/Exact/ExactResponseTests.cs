using FastTrr.Bench;
using FastTrr.Estimation;
using FastTrr.Exact;

namespace FastTrr.Tests.Exact;

/// <summary>The solver's χₙ against closed forms and limits.</summary>
public class ExactResponseTests
{
    [Fact]
    public void TheStepMatchesThePapersClosedForms()
    {
        var result = Simulation.Solve(Studies.Step);

        var second = result.GetResponse("X", Estimator.Exact, order: 2);
        var third = result.GetResponse("X", Estimator.Exact, order: 3);
        Check.Close(result.Times.Select(PapersSecondOrder), second.Values, 1e-12);
        Check.Close(result.Times.Select(PapersThirdOrder), third.Values, 1e-12);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(1e6)]
    [InlineData(1e12)]
    public void AFastPairActsAsOneState(double fastRate)
    {
        // b and c exchange ever faster. In the limit a ⇌ {b, c} is a two-state system with rates 2 and 1.
        var lumped = new Network(["a", "bc"], [new("a", "bc", 2, 1)]);
        var stiff = new Network(["a", "b", "c"], [new("a", "b", 2, 2), new("b", "c", fastRate, fastRate)]);
        var protocol = Protocol.FromFormula("sin(3*t) + step(t - 1.01)");
        var run = new RunSettings { End = 2, Order = 4 };

        var limit = AllValues(Simulation.Solve(new Study(lumped, [0, 1], protocol, [], run)));
        var actual = AllValues(Simulation.Solve(new Study(stiff, [0, 1, 1], protocol, [], run)));

        // The gap closes as 1 / rate, until it is lost in the solver's own error.
        const double SolverError = 1e-10;
        bool gapIsResolved = fastRate <= 1e9;
        double smallestGap = gapIsResolved ? 1e-3 / fastRate : 0;
        Assert.InRange(LargestDifference(limit, actual), smallestGap, 1 / fastRate + SolverError);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(7)]
    public void ALargeNetworkEndsInTheStaticResponse(double decadesOfRates)
    {
        const int States = 300;
        const int Neighbours = 8;
        var random = new Random(8);
        var pairs = RandomNetworks.Regular(States, Neighbours, random);
        var network = RandomNetworks.Build(States, pairs, random, decadesOfRates);
        var study = RandomNetworks.StudyOf(network, random, "1", new RunSettings { End = 120, Intervals = 10 });

        var finalValues = Simulation.Solve(study).Responses.Select(response => response.Values[^1]);

        // After a step the system settles to π·exp(εV), so χₙ is the cumulant n + 1 of V over n!.
        double mean = study.System.Observables[0].Mean;
        double Central(int n) => network.Equilibrium.Zip(study.Potential, (p, v) => p * Math.Pow(v - mean, n)).Sum();
        double fourthCumulant = Central(4) - 3 * Central(2) * Central(2);
        Check.Close([Central(2), Central(3) / 2, fourthCumulant / 6], finalValues, 1e-11);
    }

    [Fact]
    public void TheResponseOfAVeryRareStateIsResolved()
    {
        var network = new Network(["a", "b"], [new("a", "b", 1e-19, 1, Split: 1)]);
        var study = new Study(network, [0, 1], Protocol.Step, [], new RunSettings { End = 30, Intervals = 3 });

        var result = Simulation.Solve(study);

        Assert.All(result.Responses, response =>
        {
            var closedForm = result.Times.Select(t => (1 - Math.Exp(-t)) / Series.Factorial(response.Order));
            var overProbability = response.Values.Select(value => value * 1e19);
            Check.Close(closedForm, overProbability, 1e-9);
        });
    }

    [Fact]
    public void TheFixedStepChainMatchesItsClosedForm()
    {
        const double TimeStep = 0.2;
        var network = new Network(["a", "b"], [new("a", "b", 1, 1, Split: 1)]);
        var study = new Study(network, [0, 1], Protocol.Step, [], new RunSettings { End = 2, Intervals = 5 });
        var solver = new ExactSolver(study.PoseExactProblem(), CancellationToken.None);

        double[] firstOrder = solver.Responses(TimeStep)[observable: 0, order: 1];

        // p ← p + Δt·(e^ε·(1 − p) − p), so that χ₁ = (1 − (1 − 2Δt)^steps) / 4.
        int[] stepsAtOutputs = [0, 2, 4, 6, 8, 10];
        Check.Close(stepsAtOutputs.Select(steps => (1 - Math.Pow(1 - 2 * TimeStep, steps)) / 4), firstOrder, 1e-14);
    }

    [Fact]
    public void AZeroPotentialAndASplitInPercentAreWarnedOf()
    {
        var network = new Network(["a", "b"], [new("a", "b", 1, 1, Split: 80)]);
        var study = new Study(network, [0, 0], Protocol.Step, [], new RunSettings { End = 1 });

        var warnings = Simulation.Solve(study).Warnings;

        Assert.Collection(
            warnings,
            first => Assert.Contains("Nothing is driven", first),
            second => Assert.Contains("a → b is 80", second));
    }

    private static double PapersSecondOrder(double t)
    {
        double q = Math.Sqrt(101);
        double s = Math.Sqrt(1.01);
        return Math.Exp(-1.1 * t) / 81608 * (q * (100 - 909 * t) * Math.Sinh(s * t) + 9191 * t * Math.Cosh(s * t));
    }

    private static double PapersThirdOrder(double t)
    {
        double q = Math.Sqrt(101);
        double s = Math.Sqrt(1.01);
        double fast = -303 * t * ((1819 * q + 18281) * t - 4 * (507 * q + 5093)) - 21302 * q + 2060602;
        double slow = 303 * t * ((1819 * q - 18281) * t - 2028 * q + 20372) + 21302 * q + 2060602;
        return (fast * Math.Exp(-(1.1 + s) * t) + slow * Math.Exp(-(1.1 - s) * t) - 4121204) / 197817792;
    }

    private static IEnumerable<double> AllValues(Result result) =>
        result.Responses.SelectMany(response => response.Values);

    private static double LargestDifference(IEnumerable<double> first, IEnumerable<double> second) =>
        first.Zip(second, (a, b) => Math.Abs(a - b)).Max();
}
