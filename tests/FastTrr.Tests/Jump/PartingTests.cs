using FastTrr.Bench;
using FastTrr.Estimation;
using FastTrr.Exact;
using FastTrr.Simd;
using FastTrr.Systems.Jump;
using FastTrr.Systems.Jump.Paths;

namespace FastTrr.Tests.Jump;

/// <summary>
/// A sample moves from one kernel to the other when its setups part. Nothing may be lost on the way, so a block's
/// averages must be those that plain code finds from its paths.
/// </summary>
public class PartingTests
{
    private const int Order = 3;

    /// <summary>For sums in 32-bit floats, as a share of a curve's peak or of 1.</summary>
    private const double Rounding = 2e-5;

    private static readonly int[] Sizes = [1, 17, 130, 3000];
    private static readonly double[] Epsilons = [1e-6, 0.1, 1];

    /// <summary>From one sample to many waves, of which none, some and nearly all part.</summary>
    public static IEnumerable<object[]> Blocks =>
        from samples in Sizes
        from epsilon in Epsilons
        select new object[] { samples, epsilon };

    [Theory]
    [MemberData(nameof(Blocks))]
    public void TheMomentsAreThoseOfThePaths(int samples, double epsilon)
    {
        var study = RandomStudy(samples, epsilon, Protocol.FromFormula("cos(2*t)"));
        var values = study.Observables[0].Values;

        var (averages, paths) = Sample(study, samples);

        foreach (var (setup, ofSetup) in paths.Index())
        {
            Assert.Equal(samples, ofSetup.Count);
            for (int power = 0; power <= Order; power++)
            {
                double Moment(Visit visit) => Math.Pow(visit.Entropy, power) * values[visit.State];

                var means = study.Plan.Times.Select(time => ofSetup.Average(path => Moment(Until(time, path)[^1])));
                AssertClose([.. means], averages.Moment(channel: 0, setup, power));
            }
        }
    }

    [Theory]
    [MemberData(nameof(Blocks))]
    public void ThePathWeightsAreThoseOfThePaths(int samples, double epsilon)
    {
        var study = RandomStudy(samples, epsilon, Protocol.Step);

        var (averages, paths) = Sample(study, samples);

        List<List<Visit>> undriven = paths[study.Plan.Undriven];
        var means = study.Plan.Times.Select(time => undriven.Average(path => ThirdOrderWeight(study, path, time)));
        AssertClose([.. means], averages.PathWeight(observable: 0, Order));
    }

    /// <summary>So many are added in a loop, and a single one by straight code.</summary>
    [Fact]
    public void HundredsOfObservablesEachGetTheirOwnPathWeights()
    {
        const int Samples = 500;
        var single = RandomStudy(Samples, epsilon: 0.1, Protocol.FromFormula("cos(2*t)"));
        var multiples = Enumerable.Range(1, 300)
            .Select(k => new Observable($"o{k}", [.. single.Potential.Select(value => k * value)]));
        var many = new Study(single.Network, single.Potential, single.Protocol, multiples, single.Settings);

        double[] expected = Sample(single, Samples).Averages.PathWeight(observable: 0, Order).ToArray();
        var averages = Sample(many, Samples).Averages;

        for (int k = 1; k <= many.Observables.Count; k++)
        {
            AssertClose([.. expected.Select(value => k * value)], averages.PathWeight(observable: k - 1, Order));
        }
    }

    private static Study RandomStudy(int samples, double epsilon, Protocol protocol)
    {
        var random = new Random(samples);
        int states = random.Next(3, 20);
        var network = RandomNetworks.Build(states, RandomNetworks.Chain(states), random, randomDrive: true);
        var run = new RunSettings
        {
            End = 2,
            Intervals = 37,
            Order = Order,
            Epsilon = epsilon,
            Centre = false,
            Estimators = Studies.AllEstimators,
        };
        double[] potential = [.. network.States.Select(_ => random.NextDouble())];
        return new Study(network, potential, protocol, observables: [], run);
    }

    /// <summary>One block's averages, and each setup's paths.</summary>
    private static (BlockAverages Averages, List<List<Visit>>[] Paths) Sample(Study study, int samples)
    {
        var compiled = new CompiledJumps(study);
        var averages = new BlockAverages(study.Plan);
        List<List<Visit>>[] paths = [.. study.Plan.Epsilons.Select(_ => new List<List<Visit>>())];
        var sampler = compiled.CreateSampler(
            VectorWidth.Widest,
            setup => new PathRecorder(compiled.TablesOf(setup), everyJump: true, (_, path) => paths[setup].Add(path)));

        // An earlier block leaves its traces in the lanes and the pools.
        sampler.Sample(block: 0, samples: 1000, averages, CancellationToken.None);
        foreach (var ofSetup in paths)
        {
            ofSetup.Clear();
        }

        sampler.Sample(block: 1, samples, averages, CancellationToken.None);
        return (averages, paths);
    }

    private static Visit[] Until(double time, List<Visit> path) => [.. path.Where(visit => visit.Time <= time)];

    /// <summary>The coefficient of ε³ in e^L (1 − e^(−εS′)) (O − ⟨O⟩), for h = 1.</summary>
    private static double ThirdOrderWeight(Study study, List<Visit> path, double time)
    {
        MasterEquation equation = JumpSystem.Of(study).Equation;
        Visit[] visits = Until(time, path);
        double first = 0;
        double second = 0;
        foreach (var (index, visit) in visits.Index())
        {
            Visit? next = index + 1 < visits.Length ? visits[index + 1] : null;
            double rest = (next?.Time ?? time) - visit.Time;
            foreach (int outgoing in equation.Outgoing[visit.State])
            {
                Edge edge = equation.Edges[outgoing];
                double ofJump = edge.Target == next?.State ? edge.Tilt : 0;
                first += ofJump - rest * edge.Rate * edge.Tilt;
                second -= rest * edge.Rate * edge.Tilt * edge.Tilt / 2;
            }
        }

        double flux = visits[^1].Entropy;
        double coefficient = flux * (second + first * first / 2) - flux * flux * first / 2 + Math.Pow(flux, 3) / 6;
        var values = study.Observables[0].Values;
        return coefficient * (values[visits[^1].State] - equation.Mean(values));
    }

    private static void AssertClose(double[] expected, Span<double> actual) =>
        Check.Close(expected, actual.ToArray(), Rounding * Math.Max(1, expected.Max(Math.Abs)));
}
