using System.Runtime.CompilerServices;
using BenchmarkDotNet.Attributes;
using FastTrr.Estimation;
using FastTrr.IO;
using FastTrr.Simd;
using FastTrr.Statistics;
using FastTrr.Systems;
using FastTrr.Systems.Jump;
using FastTrr.Systems.Jump.Kernel;

namespace FastTrr.Bench;

/// <summary>Time per random number.</summary>
[InProcess]
public unsafe class GeneratorBenchmark
{
    private const int Numbers = 1 << 16;
    private const int StateWordsPerLane = 4;

    private readonly Pinned<uint> state = new(StateWordsPerLane * Lanes.Count);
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
    public void Xoshiro()
    {
        Action fill = Width switch
        {
            512 => Fill<V512>,
            256 => Fill<V256>,
            _ => Fill<V128>,
        };
        fill();
    }

    [MethodImpl(Jit.HotLoop)]
    private void Fill<V>()
        where V : unmanaged, ISimd<V>
    {
        for (int i = 0; i < Numbers; i += V.Count)
        {
            int lane = i & (Lanes.Count - 1); // The remainder, since the count is a power of two.
            var generator = new Xoshiro<V>(state.Pointer + lane, Lanes.Count);
            generator.NextUniform().Store(output.Pointer + lane);
            generator.Store(state.Pointer + lane, Lanes.Count);
        }
    }
}

/// <summary>Time per sample, in all setups, for each kernel at each width.</summary>
[InProcess]
[MemoryDiagnoser]
public class KernelBenchmark
{
    /// <summary>Enough to fill the lanes of every kernel many times.</summary>
    private const int Samples = 1 << 14;

    private IBlockSampler sampler = null!;
    private BlockAverages averages = null!;
    private long block;

    public static IEnumerable<string> Studies => Workloads.OfEachKernel.Append(Workloads.Sine);

    public static IEnumerable<int> Widths => VectorWidth.Available;

    [ParamsSource(nameof(Studies))]
    public string Study { get; set; } = "";

    [ParamsSource(nameof(Widths))]
    public int Width { get; set; }

    [GlobalSetup]
    public void Compile()
    {
        Study study = Workloads.Named(Study);
        sampler = study.Compile().CreateSampler(Width);
        averages = new BlockAverages(study.Plan);
    }

    [Benchmark(OperationsPerInvoke = Samples)]
    public void Kernel()
    {
        sampler.Sample(block, Samples, averages, CancellationToken.None);
        block++;
    }
}

/// <summary>Time per block, from its averages to the totals.</summary>
[InProcess]
[MemoryDiagnoser]
public class AccumulatorBenchmark
{
    private const int Samples = 1000;

    private EstimationPlan plan = null!;
    private BlockAverages averages = null!;
    private Welford batch = null!;
    private Welford totals = null!;
    private double[] values = [];
    private double[] copy = [];

    [Params(100, 1000)]
    public int Intervals { get; set; }

    [GlobalSetup]
    public void SampleOneBlock()
    {
        Study study = StudyFile.Load("four-state-step").Where(run => run with { Intervals = Intervals });
        plan = study.Plan;
        averages = new BlockAverages(plan);
        batch = plan.CreateAccumulator();
        totals = plan.CreateAccumulator();
        values = new double[plan.Length];
        copy = new double[plan.Length];

        // Each stage is timed on what the stage before it made.
        var sampler = new CompiledJumps(study).CreateSampler(VectorWidth.Widest);
        sampler.Sample(0, Samples, averages, CancellationToken.None);
        Estimate();
        Add();
    }

    [Benchmark(Baseline = true)]
    public void Copy() => values.CopyTo(copy, 0);

    [Benchmark]
    public void Estimate() => plan.Evaluate(averages, values);

    [Benchmark]
    public void Add() => batch.Add(values, Samples);

    [Benchmark]
    public void Merge() => totals.Merge(batch);
}
