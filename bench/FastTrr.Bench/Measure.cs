using System.Diagnostics;
using FastTrr.Estimation;
using FastTrr.Running;
using FastTrr.Simd;
using FastTrr.Systems.Jump;

namespace FastTrr.Bench;

/// <summary>Single timings of a study.</summary>
internal static class Measure
{
    private const long WarmUpSamples = 100_000;

    /// <summary>The same study with other settings.</summary>
    public static Study Where(this Study study, Func<RunSettings, RunSettings> change) =>
        study.With(change(study.Settings));

    /// <summary>Runs a little of a study, so that the JIT's work is not timed.</summary>
    public static Study WarmedUp(Study study)
    {
        Rate(study.Where(run => run with { Samples = Math.Min(run.Samples, WarmUpSamples) }));
        return study;
    }

    /// <summary>Samples per second of a whole run, with its threads, estimators and accumulators.</summary>
    public static double Rate(Study study, int threads = 1)
    {
        var runner = new Runner(study, new RunOptions { Threads = threads });
        double seconds = runner.Continue(runner.Start(), CancellationToken.None).Seconds;
        return study.Settings.Samples / seconds;
    }

    /// <summary>The lane-rounds of one large block, and how many the bare kernel does in a second.</summary>
    public static (double Count, double PerSecond) Rounds(Study study)
    {
        var compiled = new CompiledJumps(study);
        var sampler = compiled.CreateSampler(VectorWidth.Widest, listenerOfSetup: null);

        var clock = Stopwatch.StartNew();
        sampler.Sample(0, study.Settings.Samples, new BlockAverages(compiled.Tables.Plan), CancellationToken.None);
        return (sampler.Rounds, sampler.Rounds / clock.Elapsed.TotalSeconds);
    }

    public static double Seconds(Action work)
    {
        var clock = Stopwatch.StartNew();
        work();
        return clock.Elapsed.TotalSeconds;
    }
}
