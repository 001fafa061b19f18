using System.Runtime.CompilerServices;
using FastTrr.Estimation;
using FastTrr.Sampling.Kernel;
using FastTrr.Sampling.Paths;
using FastTrr.Sampling.Tables;
using FastTrr.Simd;
using static FastTrr.Simd.Jit;

namespace FastTrr.Sampling;

/// <summary>Runs the kernel over a block: once for all setups if they are coupled, and otherwise once for each.</summary>
internal sealed class JumpSampler<V> : IBlockSampler
    where V : unmanaged, ISimd<V>
{
    private readonly JumpTables tables;
    private readonly IKernel kernel;
    private readonly int groupSize;
    private readonly PathWeightTally<V>? pathWeights;

    /// <summary>For each group of setups, by its first, whoever follows their paths.</summary>
    private readonly PathTracer[][] tracers;

    public JumpSampler(JumpTables tables, PathWeightTables? weights, Func<int, IPathListener>? listenerOfSetup)
    {
        var epsilons = tables.Plan.Epsilons;
        this.tables = tables;
        groupSize = tables.Study.Settings.Coupling == Coupling.Common ? epsilons.Count : 1;
        kernel = IKernel.Create<V>(tables, groupSize);
        pathWeights = weights is null ? null : new PathWeightTally<V>(tables, weights);
        tracers = [.. Enumerable.Range(0, epsilons.Count / groupSize).Select(first => (PathTracer[])[..
            from setup in Enumerable.Range(first, groupSize)
            from listener in (IPathListener?[])[epsilons[setup] == 0 ? pathWeights : null, listenerOfSetup?.Invoke(setup)]
            where listener is not null
            select new PathTracer(tables, kernel, setup - first, listener)])];
    }

    public long Rounds { get; private set; }

    [MethodImpl(HotLoop)]
    public void Sample(long block, long samples, BlockAverages averages, CancellationToken cancellation)
    {
        pathWeights?.Clear();
        for (int group = 0; group < tracers.Length; group++)
        {
            kernel.Begin(new RandomStreams(tables.Study.Settings.Seed, block, group), samples);
            foreach (var tracer in tracers[group])
            {
                tracer.Begin(samples);
            }

            long rounds = 0;
            for (bool more = true; more; rounds++)
            {
                cancellation.ThrowIfCancellationRequested();
                more = kernel.Round();
                foreach (var tracer in tracers[group])
                {
                    tracer.AfterRound();
                }
            }

            foreach (var tracer in tracers[group])
            {
                tracer.Finish();
            }

            kernel.Tally.Finish(averages, group, kernel.InitialSums, samples);
            Rounds += rounds * kernel.ActiveLanes;
        }

        pathWeights?.Finish(averages, samples);
    }
}
