using FastTrr.Estimation;
using FastTrr.Simd;
using FastTrr.Systems.Jump;

namespace FastTrr.Tests.Jump;

/// <summary>Where 32-bit lanes could go wrong.</summary>
public class PrecisionTests
{
    private const double Offset = 1e6;

    /// <summary>The step study with <see cref="Offset"/> ± 1 in place of its X, which is half as wide.</summary>
    private static readonly Lazy<Result> WithLargeOffset = new(() =>
    {
        var step = Studies.Step;
        var observable = new Observable("X", [Offset - 1, Offset - 1, Offset + 1, Offset + 1]);
        var run = step.Settings with { Samples = 2_000_000, Estimators = Studies.AllEstimators };
        return new Study(step.Network, step.Potential, Protocol.Step, [observable], run).Run();
    });

    [Fact]
    public void RatesMaySpanTwelveDecades()
    {
        var network = new Network(
            ["a", "top", "b", "c"],
            [new("a", "top", 1e-6, 1e6), new("top", "b", 1e6, 2e-6), new("b", "c", 1e-6, 1)]);
        var run = new RunSettings
        {
            End = 2e6,
            Intervals = 10,
            Samples = 1_000_000,
            Epsilon = 0.2,
            Estimators = Studies.AllEstimators,
        };
        var study = new Study(network, potential: [0, 0.5, 1, 2], Protocol.FromFormula("cos(t/1e6)"), [], run);

        Check.AgreesWithExpected(study.Run(), share: 0.02);
    }

    [Fact]
    public void APathMayHaveAMillionJumps()
    {
        var network = new Network(
            ["a", "b", "c", "d"],
            [new("a", "b", 1e6, 1e6), new("b", "c", 2, 2), new("c", "d", 1e6, 1e6)]);
        var run = new RunSettings { End = 1, Intervals = 5, Samples = 1024, Order = 1, Estimators = [Estimator.Trr] };
        var study = new Study(network, potential: [0, 0.1, 1, 1.1], Protocol.Step, [], run);

        Check.AgreesWithExpected(study.Run(), share: 0.1);
    }

    [Fact]
    public void TheClockDoesNotDriftOverTenMillionJumps()
    {
        const double MeanJumps = 1e7;
        const int Samples = 16;
        var network = new Network(["a", "b"], [new("a", "b", Rate: MeanJumps, Reverse: MeanJumps)]);
        var run = new RunSettings { End = 1, Intervals = 1, Order = 1, Estimators = [Estimator.Trr] };
        var study = new Study(network, potential: [0, 1], Protocol.Step, [], run);
        var sampler = new CompiledJumps(study).CreateSampler(VectorWidth.Widest, listenerOfSetup: null);

        sampler.Sample(block: 0, Samples, new BlockAverages(study.Plan), CancellationToken.None);

        // With one rate everywhere, the number of rounds is the number of jumps, which is Poissonian.
        Assert.InRange((double)sampler.Rounds / Samples, MeanJumps, MeanJumps + 5 * Math.Sqrt(MeanJumps));
    }

    [Fact]
    public void ALargeOffsetInAnObservableChangesNoResponse()
    {
        var result = WithLargeOffset.Value;

        Check.AgreesWithExpected(result, share: 0.01);
        Assert.All(
            result.Responses,
            response => Check.Close(ExactWithoutOffset(response.Order), response.Exact, tolerance: 1e-9));
    }

    [Fact]
    public void ALargeOffsetInAnObservableStaysInItsMoments()
    {
        var moments = WithLargeOffset.Value.Moments;

        var mean = moments.Single(moment => moment is { Epsilon: 0, Power: 0 });
        Assert.Equal(Offset, mean.Means[^1], 5 * Math.Min(mean.StandardErrors[^1], 1e-3));

        // ⟨S′² O⟩ is the offset times ⟨S′²⟩, which in this study equals χ₁ of the observable.
        var second = moments.Single(moment => moment is { Epsilon: 0, Power: 2 });
        double expected = Offset * ExactWithoutOffset(order: 1)[^1];
        Assert.Equal(expected, second.Means[^1], 5 * Math.Min(second.StandardErrors[^1], 500));
    }

    [Theory]
    [InlineData(1e-12, 1)]
    [InlineData(1e12, 1)]
    [InlineData(1, 1e-21)]
    [InlineData(1, 1e21)]
    public void UnitsDoNotMatter(double timeScale, double energyScale)
    {
        var sine = Studies.Sine;
        var transitions = sine.Network.Transitions.Select(transition => transition with
        {
            Rate = transition.Rate / timeScale,
            Reverse = transition.Reverse / timeScale,
        });
        var network = new Network(sine.Network.States, transitions, beta: 1 / energyScale);
        var potential = sine.Potential.Select(value => value * energyScale);
        var protocol = Protocol.FromFormula(FormattableString.Invariant($"sin(pi*t/{timeScale})"));
        var run = sine.Settings with { End = 5 * timeScale, Samples = 500_000, Estimators = Studies.AllEstimators };

        var result = new Study(network, potential, protocol, sine.Observables, run).Run();

        Assert.All(
            result.Responses,
            response => Check.Close(Studies.Reference("four-state-sine", response), response.Expected, 1e-9));
        Check.AgreesWithExpected(result, share: 0.02);
    }

    [Fact]
    public void TheKernelAllocatesNothingAfterItsFirstBlock()
    {
        var sampler = new CompiledJumps(Studies.Sine).CreateSampler(VectorWidth.Widest);
        var averages = new BlockAverages(Studies.Sine.Plan);
        sampler.Sample(block: 0, samples: 1000, averages, CancellationToken.None);

        long bytes = Allocation.BytesOf(() => sampler.Sample(block: 1, samples: 200_000, averages, default));

        Assert.Equal(0, bytes);
    }

    private static double[] ExactWithoutOffset(int order) =>
        [.. Studies.Reference("four-state-step", "X", order, "exact").Select(value => 2 * value)];
}
