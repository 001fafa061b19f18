using System.Diagnostics;
using System.Globalization;
using FastTrr.Diagnostics;
using FastTrr.Input;
using FastTrr.Results;
using FastTrr.Statistics;
using FastTrr.Systems;

namespace FastTrr.Running;

/// <summary>Takes a run from one state to a later one: until it is finished, accurate enough, or cancelled.</summary>
internal sealed class Runner
{
    private static readonly TimeSpan Heartbeat = TimeSpan.FromMilliseconds(50);

    private readonly RunOptions options;

    public Runner(Study study, RunOptions options)
    {
        if (options.Threads is < 1 or > Limits.Threads)
        {
            throw InputException.Because($"the number of threads must be from 1 to {Limits.Threads}, but is {options.Threads}");
        }

        (this.options, VectorWidth) = (options, Simd.VectorWidth.Choose(options.VectorWidth));
        Study = study;
        Compiled = study.Compile();

        // Besides its accumulators, a thread holds about four more arrays of that size.
        long bytesPerThread = sizeof(double) * (2L * BatchPipeline.AccumulatorsPerThread + 4) * Study.Plan.Length;
        Threads = options.Threads ?? (int)Math.Clamp(GC.GetGCMemoryInfo().TotalAvailableMemoryBytes / 2 / bytesPerThread, 1, GrantedProcessors());
    }

    public Study Study { get; }

    public ICompiledSystem Compiled { get; }

    public int Threads { get; }

    public int VectorWidth { get; }

    /// <summary>Called with the state at intervals. The state is only valid during the call.</summary>
    public (TimeSpan Interval, Action<RunState> Save)? Checkpoints { get; set; }

    /// <summary>The state before the first block.</summary>
    public RunState Start(int shard = 0, int shards = 1)
    {
        var run = Study.Settings;
        var (blocks, batch) = BlockPlan.For(run, Compiled.Cost);
        if (shards > blocks)
        {
            throw InputException.Because($"this run has {blocks} blocks of samples, too few for {shards} shards");
        }

        if (shards > 1 && run.TargetError is not null)
        {
            throw InputException.At("run.target_error", $"shards cannot see each other's error bars; set run.samples instead");
        }

        return new RunState(Study, [new RunPart(run.Seed, run.Samples, blocks, batch, shard, shards)], new Welford(Study.Plan.Length), 0);
    }

    /// <summary>An earlier state, if it belongs to this very run.</summary>
    public RunState Resume(RunState earlier, int shard, int shards)
    {
        string? difference = earlier.Parts is not [var part] ? "it holds merged results"
            : (part.Shard, part.Shards) != (shard, shards) ? $"the shard is {part.Shard}/{part.Shards} against {shard}/{shards}"
            : StudyDifference.Between(earlier.Study, Study, anySampling: false);
        string hint = difference?.StartsWith("run.samples", StringComparison.Ordinal) == true ? ". To add samples, run another seed and merge the two" : "";
        return difference is null ? earlier : throw InputException.Because($"cannot resume, because the checkpoint differs from this run: {difference}{hint}");
    }

    public RunState Continue(RunState state, CancellationToken cancellation)
    {
        var (part, totals, clock) = (state.Parts[0], state.Totals.Copy(), Stopwatch.StartNew());
        RunState Now() => new(Study, [part], totals, state.Seconds + clock.Elapsed.TotalSeconds);
        TimeSpan reported = default, saved = default;
        using var pipeline = new BatchPipeline(Study.Plan, part, () => Compiled.CreateSampler(VectorWidth), Threads, cancellation);
        while (!part.IsFinished && !cancellation.IsCancellationRequested)
        {
            if (pipeline.TryDeliver(totals, Heartbeat) is > 0 and long blocks)
            {
                bool met = Study.Settings.TargetError is { } target && Diagnosis.Reached(target, Study.Plan, totals);
                part = part with { DoneBlocks = part.DoneBlocks + blocks, TargetMet = met };
                if (Checkpoints is var (interval, save) && clock.Elapsed - saved >= interval)
                {
                    save(Now());
                    saved = clock.Elapsed;
                }
            }

            if (clock.Elapsed - reported >= Heartbeat || part.IsFinished)
            {
                options.Progress?.Report(totals.Samples);
                reported = clock.Elapsed;
            }
        }

        return Now();
    }

    /// <summary>The runtime sees affinity masks and cgroups, but not every cluster confines its jobs with them.</summary>
    private static int GrantedProcessors() =>
        int.TryParse(Environment.GetEnvironmentVariable("SLURM_CPUS_PER_TASK") ?? Environment.GetEnvironmentVariable("SLURM_CPUS_ON_NODE"), CultureInfo.InvariantCulture, out int granted) && granted > 0
            ? Math.Min(granted, Environment.ProcessorCount)
            : Environment.ProcessorCount;
}
