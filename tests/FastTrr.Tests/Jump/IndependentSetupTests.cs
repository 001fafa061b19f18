using FastTrr.Bench;
using FastTrr.Estimation;
using FastTrr.Simd;
using FastTrr.Systems.Jump;

namespace FastTrr.Tests.Jump;

/// <summary>Setups that share no random numbers need not share their clocks.</summary>
public class IndependentSetupTests
{
    [Theory]
    [InlineData("1", 1, null)]
    [InlineData("-1", 1, 0.01)]
    [InlineData("0.5 + sin(3*t)", 2, null)]
    [InlineData("0.5 + sin(3*t)", 3, 0.01)]
    public void StrongSetupsOfARandomNetworkMatchTheirExpectedValues(string protocol, int seed, double? timeStep)
    {
        var study = RandomStudy(states: 6, seed, Protocol.FromFormula(protocol))
            .Where(run => run with { Samples = 400_000, TimeStep = timeStep, Estimators = Studies.AllEstimators });

        Check.AgreesWithExpected(study.Run(), share: 0.25);
    }

    [Fact]
    public void NoSetupWaitsOnTheClockOfAStrongerOne()
    {
        const int Samples = 100_000;
        const double End = 5;
        var network = new Network(["a", "b"], [new("a", "b", Rate: 1, Reverse: 1, Split: 1)]);
        var run = new RunSettings { End = End, Order = 3, Epsilon = 2, Coupling = Coupling.Independent };
        var study = new Study(network, potential: [0, 1], Protocol.Step, [], run);
        var sampler = new CompiledJumps(study).CreateSampler(VectorWidth.Widest, listenerOfSetup: null);

        sampler.Sample(block: 0, Samples, new BlockAverages(study.Plan), CancellationToken.None);

        // One rate is always 1, so a path has one or two events in a unit of time. The strongest clock has e⁴ = 55.
        double roundsPerPath = (double)sampler.Rounds / Samples / study.Plan.Epsilons.Count;
        Assert.InRange(roundsPerPath, End, 2 * End);
    }

    [Theory]
    [InlineData(1000, false)]
    [InlineData(70_000, true)]
    public void OnlyALargeNetworkKeepsOneTableForAll(int states, bool isShared)
    {
        var compiled = new CompiledJumps(RandomStudy(states, seed: 1, Protocol.Step));

        Assert.Equal(isShared, compiled.TablesOf(setup: 0) == compiled.Tables);
    }

    private static Study RandomStudy(int states, int seed, Protocol protocol)
    {
        var random = new Random(seed);
        var network = RandomNetworks.Build(states, RandomNetworks.Chain(states), random, randomDrive: true);
        double[] potential = [.. network.States.Select(_ => random.NextDouble())];
        var run = new RunSettings { End = 2, Intervals = 10, Order = 2, Epsilon = 1, Coupling = Coupling.Independent };
        return new Study(network, potential, protocol, observables: [], run);
    }
}
