using System.Diagnostics;
using FastTrr.Diagnostics.Runs;
using FastTrr.Input;
using FastTrr.Results;
using FastTrr.Statistics;
using FastTrr.Systems;

namespace FastTrr.Running;

/// <summary>Takes a run from one state to a later one: until it is finished, accurate enough, or cancelled.</summary>
internal sealed class Runner
{
    /// <summary>How often progress is reported, and a cancellation is looked for.</summary>
    private static readonly TimeSpan Heartbeat = TimeSpan.FromMilliseconds(50);

    private readonly IProgress<long>? progress;

    public Runner(Study study, RunOptions options)
    {
        if (options.Threads is < 1 or > Limits.Threads)
        {
            throw InputException.Because(
                $"the number of threads must be from 1 to {Limits.Threads}, but is {options.Threads}");
        }

        Study = study;
        VectorWidth = Simd.VectorWidth.Choose(options.VectorWidth);
        Compiled = study.Compile();
        Threads = options.Threads ?? ThreadCount.For(study.Plan);
        progress = options.Progress;
        IsAccurateEnough = totals => TargetError.IsMet(study, totals);
    }

    public Study Study { get; }

    public ICompiledSystem Compiled { get; }

    public int Threads { get; }

    public int VectorWidth { get; }

    /// <summary>Ends the run early. By default, once the study's target error is met.</summary>
    public Func<Welford, bool> IsAccurateEnough { get; init; }

    /// <summary>Called with the state at intervals. The state is only valid during the call.</summary>
    public (TimeSpan Interval, Action<RunState> Save)? Checkpoints { get; set; }

    /// <summary>What there is to say before so many samples are taken.</summary>
    public IEnumerable<Finding> CheckDuration(double samples) =>
        new LongRun().Check(new Workload(Study, Compiled.Cost, samples, Threads, VectorWidth));

    /// <summary>The state before the first block.</summary>
    public RunState Start(int shard = 0, int shards = 1)
    {
        var run = Study.Settings;
        var (blocks, batchBlocks) = BlockPlan.For(run, Compiled.Cost);
        if (shards > blocks)
        {
            throw InputException.Because($"this run has {blocks} blocks of samples, too few for {shards} shards");
        }

        if (shards > 1 && run.TargetError is not null)
        {
            throw InputException.At(
                "run.target_error", $"shards cannot see each other's error bars; set run.samples instead");
        }

        var part = new RunPart(run.Seed, run.Samples, blocks, batchBlocks, shard, shards);
        return new RunState(Study, [part], Study.Plan.CreateAccumulator(), Seconds: 0);
    }

    /// <summary>An earlier state, if it belongs to this very run.</summary>
    public RunState Resume(RunState earlier, int shard, int shards)
    {
        string? difference = DifferenceFrom(earlier, shard, shards);
        if (difference is null)
        {
            return earlier;
        }

        bool wantsMoreSamples = difference.StartsWith("run.samples", StringComparison.Ordinal);
        string hint = wantsMoreSamples ? ". To add samples, run another seed and merge the two" : "";
        throw InputException.Because(
            $"cannot resume, because the checkpoint differs from this run: {difference}{hint}");
    }

    /// <summary>Samples the blocks that a state lacks.</summary>
    public RunState Continue(RunState state, CancellationToken cancellation)
    {
        var part = state.Parts[0];
        var totals = state.Totals.Copy();
        var clock = Stopwatch.StartNew();
        var lastReport = TimeSpan.Zero;
        var lastCheckpoint = TimeSpan.Zero;
        RunState Now() => new(Study, [part], totals, state.Seconds + clock.Elapsed.TotalSeconds);

        using var pipeline = new BatchPipeline(Study.Plan, part, CreateSampler, Threads, cancellation);
        while (!part.IsFinished && !cancellation.IsCancellationRequested)
        {
            long blocks = pipeline.TryDeliver(totals, Heartbeat);
            if (blocks > 0)
            {
                bool targetMet = IsAccurateEnough(totals);
                part = part with { DoneBlocks = part.DoneBlocks + blocks, TargetMet = targetMet };
                if (Checkpoints is { } checkpoints && clock.Elapsed - lastCheckpoint >= checkpoints.Interval)
                {
                    checkpoints.Save(Now());
                    lastCheckpoint = clock.Elapsed;
                }
            }

            if (clock.Elapsed - lastReport >= Heartbeat || part.IsFinished)
            {
                progress?.Report(totals.Samples);
                lastReport = clock.Elapsed;
            }
        }

        return Now();
    }

    private IBlockSampler CreateSampler() => Compiled.CreateSampler(VectorWidth);

    private string? DifferenceFrom(RunState earlier, int shard, int shards)
    {
        if (earlier.Parts.Count != 1)
        {
            return "it holds merged results";
        }

        var part = earlier.Parts[0];
        if (part.Shard != shard || part.Shards != shards)
        {
            return $"the shard is {part.Shard}/{part.Shards} against {shard}/{shards}";
        }

        return StudyDifference.Between(earlier.Study, Study, anySampling: false);
    }
}
