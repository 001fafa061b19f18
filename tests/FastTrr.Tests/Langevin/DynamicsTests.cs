using FastTrr.Bench;
using FastTrr.Estimation;
using FastTrr.Simd;
using static FastTrr.Tests.Langevin.Models;

namespace FastTrr.Tests.Langevin;

/// <summary>The kernel against responses that are known in closed form.</summary>
public class DynamicsTests
{
    private const string StepBias = "time-step bias";

    /// <summary>An array of 300 is too large to unroll, so both ways of compiling are covered.</summary>
    [Theory]
    [InlineData(3)]
    [InlineData(300)]
    public void EachCoordinateHasItsOwnFriction(int count)
    {
        const double Beta = 2;
        string sum = $"sum(x[i] for i in 1:{count})";
        Coordinate[] coordinates = [new("x") { Count = count, Friction = $"1 + i/{count}" }];
        var study = Of(coordinates, $"sum(x[i]^2 for i in 1:{count})/2", sum, sum, Beta)
            .Where(run => run with { Order = 1, Samples = 20_000 });

        var result = study.Run();

        double Linear(double t) => Enumerable.Range(1, count).Sum(i => 1 - Math.Exp(-t / (1 + (double)i / count)));
        AgreeWith(result, order: 1, Linear, largestError: 0.01 * count);
    }

    /// <summary>The chain is linear, and its large constant forces cancel but for their rounding.</summary>
    [Fact]
    public void WeighingPathsChangesNoOtherEstimator()
    {
        const string Stretched = "2*(x[1] - 100)^2 + 2*sum((x[i] - x[i-1] - 100)^2 for i in 2:10)";
        var study = Of([new("x") { Count = 10 }], Stretched, potential: "x[10]", observable: "x[10]")
            .Where(run => run with { Samples = 10_000, Order = 2, TimeStep = 0.01 });
        var alone = study.Where(run => run with { Estimators = [Estimator.Conventional] });

        var second = study.Run().GetResponse("O", Estimator.Conventional, order: 2);

        Check.Agrees(second, new double[second.Values.Count], largestError: 1e-3);
        Assert.Equal(alone.Run().GetResponse("O", Estimator.Conventional, order: 2).Values, second.Values);
    }

    [Fact]
    public void ATallShortPulseNeedsNoTinyStepAndGetsNoFalseExpectedValue()
    {
        var pulse = Protocol.FromFormula("1000*(step(t - 0.503) - step(t - 0.504))");
        var study = Of(X, "x^2/2").DrivenBy(pulse)
            .Where(run => run with { Samples = 2000, Order = 1, Estimators = [Estimator.Conventional] });

        var result = study.Run();

        Assert.InRange(study.Completed.TimeStep.Value, 1e-4, 1e-2);
        Assert.Equal(Math.Exp(-(1 - 0.5035)), result.Responses[0].Values[^1], tolerance: 0.002);
        Assert.Null(result.Responses[0].Expected);
        Assert.False(result.Warns("expected value"));
    }

    [Fact]
    public void EachCoordinateHasItsOwnMass()
    {
        Coordinate[] coordinates = [new("x") { Count = 2, Mass = "i", Friction = "0.5" }];
        var study = Of(coordinates, "(x[1]^2 + x[2]^2)/2", potential: "x[1] + x[2]", observable: "x_dot[2]");

        var result = study.Where(run => run with { End = 5, Order = 1 }).Run();

        const double Mass = 2;
        const double Decay = 0.5 / (2 * Mass);
        double omega = Math.Sqrt(1 / Mass - Decay * Decay);
        AgreeWith(result, order: 1, t => Math.Exp(-Decay * t) * Math.Sin(omega * t) / (Mass * omega), 0.01);
    }

    /// <summary>A weight of order 1 in the step would be 17% off here.</summary>
    [Fact]
    public void ThePathWeightOfAPushThatVariesIsOfSecondOrder()
    {
        var study = Of(X, "x^2/2", potential: "-x^2/2", observable: "x^2")
            .Where(run => run with { TimeStep = 0.1, Samples = 8_000_000, Estimators = [Estimator.PathWeight] });

        var result = study.Run();

        foreach (var response in result.Responses)
        {
            double peak = response.Exact.Max(Math.Abs);
            Check.Agrees(response, response.Exact, largestError: 0.02 * peak, slack: 0.02 * peak);
        }
    }

    [Fact]
    public void SpacesInACoordinatesFormulasDoNotKeepRunsApart()
    {
        static Result RunWith(string friction, ulong seed) => Of([new("x") { Friction = friction }], "x^2/2")
            .Where(run => run with { Samples = 100, Seed = seed, TimeStep = 0.01 })
            .Run(solve: false);

        var merged = Simulation.Merge([RunWith("2 * 3", seed: 1), RunWith("2*3", seed: 2)]);

        Assert.Equal(200, merged.Responses[0].Samples);
    }

    [Fact]
    public void AJumpOfTheProtocolNeedNotFallOnAStep()
    {
        var study = Of(X, "x^2/2").DrivenBy(Protocol.FromFormula("step(t - 0.33) - step(t - 0.335)"));

        var result = study.Where(run => run with { TimeStep = 0.02, Order = 1 }).Run();

        double Pulse(double t) => t < 0.33 ? 0 : Math.Exp(0.335 - t) - Math.Exp(0.33 - t);
        Check.Agrees(result.Responses[1], [.. result.Times.Select(Pulse)], largestError: 1e-7, slack: 2e-5);
    }

    [Fact]
    public void ATrapFarFromTheOriginInSiUnitsKeepsItsPrecision()
    {
        const double Stiffness = 1e-6;
        const double Friction = 1e-8;
        const double Force = 1e-13;
        Coordinate[] coordinates =
            [new("x") { Friction = "1e-8", Start = ("1", "1") }, new("y") { Friction = "1e-8" }];
        var study = Of(coordinates, "1e-6 * ((x - 1)^2 + y^2)/2", potential: "1e-13 * x", beta: 2.5e20);

        var result = study.Where(run => run with { End = 0.02, Order = 1 }).Run();

        AgreeWith(result, order: 1, t => Force / Stiffness * (1 - Math.Exp(-t * Stiffness / Friction)), 2e-9);
    }

    [Fact]
    public void AHarmonicTrapHasNoHigherOrders()
    {
        var result = Simulation.Solve(Of(X, "x^2/2"));

        Assert.All(result.Responses.Skip(1), response => Assert.All(response.Values, value => Assert.Equal(0, value)));
    }

    [Fact]
    public void ALongStepIsReportedWithItsSize()
    {
        var result = Of(X, "2*(x^2 - 1)^2").Where(run => run with { TimeStep = 0.04, Samples = 4_000_000 }).Run();

        var response = result.GetResponse("O", Estimator.Conventional, order: 1);
        double trueBias = response.Values.Zip(response.Expected, (value, limit) => Math.Abs(value - limit)).Max();
        string warning = result.Warnings.First(each => each.StartsWith($"{response.Label} has a {StepBias}", default));
        double reported = double.Parse(warning.Split("about ")[1].Split(' ')[0], null);
        Assert.InRange(reported, trueBias / 2, 2 * trueBias);
        Assert.True(result.Warns("Shorten time_step"));
    }

    [Fact]
    public void TheChosenStepDrawsNoWarning()
    {
        var study = Of(X, "2*(x^2 - 1)^2").Where(run => run with { Estimators = [Estimator.Trr] });

        Assert.Empty(study.Run().Warnings);
    }

    /// <summary>A weakly damped oscillator gathers a phase error over many periods, which no rate foretells.</summary>
    [Fact]
    public void TheChosenStepCostsAtMostTwoThousandthsOfThePeak()
    {
        const double Decay = 0.005;
        var study = Of([new("x") { Mass = "1", Friction = "0.01" }], "x^2/2")
            .Where(run => run with { End = 200, Intervals = 50, Order = 1, Samples = 64 });

        var result = study.Run();

        double omega = Math.Sqrt(1 - Decay * Decay);
        double Linear(double t) =>
            1 - Math.Exp(-Decay * t) * (Math.Cos(omega * t) + Decay / omega * Math.Sin(omega * t));
        double[] exact = [.. result.Times.Select(Linear)];
        Check.Close(exact, result.GetResponse("O", Estimator.Conventional, order: 1).Values, 0.002 * exact.Max());
    }

    [Fact]
    public void SteppingAllocatesNothing()
    {
        var study = Of(XAndY, "x^2 + y^2 + x^2*y^2");
        var sampler = study.Compile().CreateSampler(VectorWidth.Widest);
        var averages = new BlockAverages(study.Plan);
        long BytesFor(long samples) => Allocation.BytesOf(() => sampler.Sample(block: 0, samples, averages, default));

        // Reading a block out may allocate a little, until the runtime has optimised that code.
        long forOneWave = BytesFor(samples: 16);
        Assert.InRange(BytesFor(samples: 50_000), 0, forOneWave);
    }

    [LongTheory]
    [InlineData(20_000)]
    public void TheEstimatorsAgreeOnALennardJonesCluster(long samples)
    {
        var settings = Short with { End = 0.2, Order = 2, Epsilon = 0.05, Samples = samples };
        var study = new Study(LennardJones.Cluster, Protocol.Step, settings);

        var result = study.Run();

        foreach (var other in result.Responses.Where(response => response.Estimator != Estimator.Conventional))
        {
            var sharp = result.GetResponse("width", Estimator.Conventional, other.Order);
            double peak = sharp.Values.Max(Math.Abs);
            Console.WriteLine($"Cluster: {other.Label} is {other.Deviation(sharp.Values):F1} standard errors away");
            Check.Agrees(other, sharp.Values, largestError: (other.Order == 1 ? 0.03 : 1) * peak);
            Assert.True(sharp.StandardErrors.Max() < other.StandardErrors.Max());
        }
    }

    private static void AgreeWith(Result result, int order, Func<double, double> exact, double largestError)
    {
        double[] truth = [.. result.Times.Select(exact)];
        foreach (var response in result.Responses.Where(response => response.Order == order))
        {
            Check.Agrees(response, truth, largestError, slack: 0.002 * truth.Max(Math.Abs));
        }
    }
}
