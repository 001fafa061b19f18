using FastTrr.Estimation;
using FastTrr.Simd;
using FastTrr.Systems.Jump;
using FastTrr.Systems.Jump.Tables;

namespace FastTrr.Tests.Jump;

/// <summary>Where 32-bit lanes could go wrong.</summary>
public class PrecisionTests
{
    [Fact]
    public void RatesMaySpanTwelveDecades()
    {
        var network = new Network(["a", "top", "b", "c"], [new("a", "top", 1e-6, 1e6), new("top", "b", 1e6, 2e-6), new("b", "c", 1e-6, 1)]);
        var run = new RunSettings { End = 2e6, Intervals = 10, Samples = 1_000_000, Epsilon = 0.2, Estimators = Studies.AllEstimators };
        Check.AgreesWithExpected(new Study(network, [0, 0.5, 1, 2], Protocol.FromFormula("cos(t/1e6)"), [], run).Run(), 0.02);
    }

    [Fact]
    public void APathMayHaveAMillionJumps()
    {
        var network = new Network(["a", "b", "c", "d"], [new("a", "b", 1e6, 1e6), new("b", "c", 2, 2), new("c", "d", 1e6, 1e6)]);
        var run = new RunSettings { End = 1, Intervals = 5, Samples = 1024, Order = 1, Estimators = [Estimator.Trr] };
        Check.AgreesWithExpected(new Study(network, [0, 0.1, 1, 1.1], Protocol.Step, [], run).Run(), 0.1);
    }

    [Fact]
    public void TheClockDoesNotDriftOverTenMillionJumps()
    {
        // With one rate everywhere, the number of rounds is the number of jumps, which is Poissonian.
        var study = new Study(new Network(["a", "b"], [new("a", "b", 1e7, 1e7)]), [0, 1], Protocol.Step, [], new RunSettings { End = 1, Intervals = 1, Order = 1, Estimators = [Estimator.Trr] });
        var compiled = new CompiledJumps(study);
        var sampler = compiled.CreateSampler(VectorWidth.Widest, listenerOfSetup: null);
        sampler.Sample(0, 16, new BlockAverages(compiled.Tables.Plan), default);
        Assert.InRange(sampler.Rounds / 16.0, 1e7, 1e7 + 5 * Math.Sqrt(1e7));
    }

    [Fact]
    public void AnObservableMayHaveALargeOffset()
    {
        var study = new Study(Studies.Step.Network, Studies.Step.Potential, Protocol.Step, [new("X", [1e6 - 1, 1e6 - 1, 1e6 + 1, 1e6 + 1])], Studies.Step.Settings);
        var result = study.Where(run => run with { Samples = 2_000_000, Estimators = Studies.AllEstimators }).Run();
        Check.AgreesWithExpected(result, 0.01);
        Assert.All(result.Responses, response => Check.Close(Studies.Reference("four-state-step", "X", response.Order, "exact").Select(value => 2 * value), response.Exact, 1e-9));

        // The moments are those of the observable as given.
        var (mean, first) = (result.Moments.Single(moment => moment is { Epsilon: 0, Power: 0 }), result.Moments.Single(moment => moment is { Epsilon: 0, Power: 2 }));
        Assert.Equal(1e6, mean.Means[^1], 5 * Math.Min(mean.StandardErrors[^1], 1e-3));
        Assert.Equal(2e6 * Studies.Reference("four-state-step", "X", 1, "exact")[^1], first.Means[^1], 5 * Math.Min(first.StandardErrors[^1], 500));
    }

    [Theory]
    [InlineData(1e-12, 1)]
    [InlineData(1e12, 1)]
    [InlineData(1, 1e-21)]
    [InlineData(1, 1e21)]
    public void UnitsDoNotMatter(double time, double energy)
    {
        var network = new Network(Studies.Sine.Network.States, Studies.Sine.Network.Transitions.Select(t => t with { Rate = t.Rate / time, Reverse = t.Reverse / time }), 1 / energy);
        var run = Studies.Sine.Settings with { End = 5 * time, Samples = 500_000, Estimators = Studies.AllEstimators };
        var result = new Study(network, Studies.Sine.Potential.Select(v => v * energy), Protocol.FromFormula(FormattableString.Invariant($"sin(pi*t/{time})")), Studies.Sine.Observables, run).Run();
        Assert.All(result.Responses, response => Check.Close(Studies.Reference("four-state-sine", response), response.Expected, 1e-9));
        Check.AgreesWithExpected(result, 0.02);
    }

    [Theory]
    [InlineData(2, 1e-9)]
    [InlineData(7, 1e-9)]
    [InlineData(3000, 1e-9)]
    [InlineData(3, 1e-15)]
    public void TheTablesGiveRareEdgesAndStartsTheirProbabilities(int spokes, double rare)
    {
        string[] names = [.. Enumerable.Range(0, spokes + 1).Select(i => $"s{i}")];
        var network = new Network(names, names.Skip(1).Select((name, i) => new Transition("s0", name, i == 0 ? rare : 1.0 / (spokes - 1), 1)));
        var study = new Study(network, names.Select(_ => 0.0), Protocol.Step, [], new RunSettings { End = 1 });
        var tables = new CompiledJumps(study).Tables;

        // Count the 32-bit picks that reach each slot of the hub, and the 31-bit uniforms that accept it.
        int handle = tables.Handles[0], first = handle & (handle + 1), columns = handle - first + 1;
        double[] taken = new double[names.Length], started = new double[names.Length];
        for (int slot = first; slot < first + 2 * columns; slot++)
        {
            int column = (slot - first) % columns;
            long threshold = BitConverter.SingleToInt32Bits(tables.Records.Span[(first + column) * tables.RecordLength + Field.Threshold]);
            double low = (Math.Floor((double)(threshold - int.MinValue - column) / columns) + 1) / Math.Pow(2, 32);
            double accepted = Math.Round(Math.Exp(tables.Records.Span[slot * tables.RecordLength + Field.LogShare]) * Math.Pow(2, 31)) / Math.Pow(2, 31);
            taken[JumpSystem.Of(study).Equation.Edges[tables.Edges[slot]].Target] += (slot - first < columns ? low : 1.0 / columns - low) * Math.Min(1, accepted);
        }

        for (int column = 0; column <= tables.Starts.ColumnMask; column++)
        {
            var quad = tables.Starts.Columns.Span[(4 * column)..];
            started[JumpSystem.Of(study).Equation.Edges[tables.Edges[BitConverter.SingleToInt32Bits(quad[1])]].Target] += quad[0] / (tables.Starts.ColumnMask + 1.0);
            started[JumpSystem.Of(study).Equation.Edges[tables.Edges[BitConverter.SingleToInt32Bits(quad[2])]].Target] += (1.0 - quad[0]) / (tables.Starts.ColumnMask + 1.0);
        }

        Assert.All(network.Transitions, (transition, i) => Assert.Equal(1, taken[i + 1] / taken.Sum() / transition.Rate, 1e-3));
        Assert.All(network.Equilibrium, (probability, i) => Assert.Equal(1, started[i] / probability, 1e-3));
    }

    [Fact]
    public void AliasColumnsHoldExactlyTheirCounts()
    {
        var random = new Random(10);
        for (int trial = 0; trial < 500; trial++)
        {
            double[] weights = [.. Enumerable.Range(0, random.Next(1, 40)).Select(_ => trial % 3 == 0 ? 1 : Math.Exp(-30 * random.NextDouble() * (trial % 2) - random.NextDouble()))];
            int columns = AliasTable.ColumnsFor(weights.Length);
            long[] counts = AliasTable.Apportion(weights, 1L << 32, least: 1), packed = new long[counts.Length];
            foreach (var (first, count, second) in AliasTable.Pack(counts, columns, (1L << 32) / columns))
            {
                packed[first] += count;
                packed[second] += (1L << 32) / columns - count;
            }

            Assert.Equal(counts, packed);
            Assert.True(counts.Min() >= 1);
        }
    }

    [Fact]
    public void TheKernelAllocatesNothing()
    {
        var compiled = new CompiledJumps(Studies.Sine);
        var (sampler, block) = (compiled.CreateSampler(VectorWidth.Widest), new BlockAverages(compiled.Tables.Plan));
        sampler.Sample(0, 1000, block, default);
        long before = GC.GetAllocatedBytesForCurrentThread();
        sampler.Sample(1, 200_000, block, default);
        Assert.Equal(before, GC.GetAllocatedBytesForCurrentThread());
    }
}
