using System.Runtime.CompilerServices;
using BenchmarkDotNet.Attributes;
using FastTrr.Estimation;
using FastTrr.IO;
using FastTrr.Simd;
using FastTrr.Statistics;
using FastTrr.Systems.Jump;
using FastTrr.Systems.Jump.Kernel;

namespace FastTrr.Bench;

/// <summary>Time per random number.</summary>
[InProcess]
public unsafe class GeneratorBenchmark
{
    private const int Numbers = 1 << 16;

    private readonly Pinned<uint> state = new(4 * Lanes.Count);
    private readonly Pinned<float> output = new(Lanes.Count);
    private readonly Random yardstick = new();

    public static IEnumerable<int> Widths => VectorWidth.Available;

    [ParamsSource(nameof(Widths))]
    public int Width { get; set; }

    [GlobalSetup]
    public void Seed() => new RandomStreams(1, 0, 0).Fill(state.Span, RandomStreams.Purpose.Events);

    [Benchmark(Baseline = true, OperationsPerInvoke = Numbers)]
    public void SystemRandom()
    {
        for (int i = 0; i < Numbers; i++)
        {
            output.Pointer[i % Lanes.Count] = yardstick.NextSingle();
        }
    }

    [Benchmark(OperationsPerInvoke = Numbers)]
    public void Xoshiro() => (Width switch { 512 => Fill<V512>, 256 => Fill<V256>, _ => (Action)Fill<V128> })();

    [MethodImpl(Jit.HotLoop)]
    private void Fill<V>()
        where V : unmanaged, ISimd<V>
    {
        for (int i = 0; i < Numbers; i += V.Count)
        {
            int lane = i & (Lanes.Count - 1);
            var generator = new Xoshiro<V>(state.Pointer + lane, Lanes.Count);
            generator.NextUniform().Store(output.Pointer + lane);
            generator.Store(state.Pointer + lane, Lanes.Count);
        }
    }
}

/// <summary>Time per sample, in all setups.</summary>
[InProcess]
[MemoryDiagnoser]
public class KernelBenchmark
{
    private const int Samples = 1 << 16;

    private IJumpSampler sampler = null!;
    private ScalarGillespie[] yardsticks = [];
    private BlockAverages averages = null!;
    private long block;

    public static IEnumerable<int> Widths => VectorWidth.Available;

    [ParamsSource(nameof(Widths))]
    public int Width { get; set; }

    [Params("four-state-step", "four-state-sine")]
    public string Study { get; set; } = "";

    [GlobalSetup]
    public void Compile()
    {
        var compiled = new CompiledJumps(StudyFile.Load(Study));
        (sampler, averages) = (compiled.CreateSampler(Width, listenerOfSetup: null), new BlockAverages(compiled.Tables.Plan));
        yardsticks = [.. compiled.Tables.Plan.Epsilons.Select((epsilon, seed) => new ScalarGillespie(compiled.Tables.Study, epsilon, seed))];
    }

    [Benchmark(Baseline = true, OperationsPerInvoke = Samples)]
    public void Scalar()
    {
        for (int setup = 0; setup < yardsticks.Length; setup++)
        {
            yardsticks[setup].Sample(Samples, averages, setup);
        }
    }

    [Benchmark(OperationsPerInvoke = Samples)]
    public void Kernel() => sampler.Sample(block++, Samples, averages, default);
}

/// <summary>Time per block, from its averages to the totals.</summary>
[InProcess]
[MemoryDiagnoser]
public class AccumulatorBenchmark
{
    private EstimationPlan plan = null!;
    private BlockAverages averages = null!;
    private Welford batch = null!, totals = null!;
    private double[] values = [], copy = [];

    [Params(100, 1000)]
    public int Intervals { get; set; }

    [GlobalSetup]
    public void SampleOneBlock()
    {
        var compiled = new CompiledJumps(StudyFile.Load("four-state-step").Where(run => run with { Intervals = Intervals }));
        plan = compiled.Tables.Plan;
        (averages, batch, totals, values, copy) = (new BlockAverages(plan), new Welford(plan.Length), new Welford(plan.Length), new double[plan.Length], new double[plan.Length]);
        compiled.CreateSampler(VectorWidth.Widest).Sample(0, 1000, averages, default);
        Estimate();
        Add();
    }

    [Benchmark(Baseline = true)]
    public void Copy() => values.CopyTo(copy, 0);

    [Benchmark]
    public void Estimate() => plan.Evaluate(averages, values);

    [Benchmark]
    public void Add() => batch.Add(values, 1000);

    [Benchmark]
    public void Merge() => totals.Merge(batch);
}
