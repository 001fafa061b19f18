using System.Runtime.CompilerServices;
using FastTrr.Estimation;
using FastTrr.Simd;
using FastTrr.Systems.Jump.Kernel;
using FastTrr.Systems.Jump.Paths;
using FastTrr.Systems.Jump.Tables;
using static FastTrr.Simd.Jit;

namespace FastTrr.Systems.Jump;

/// <summary>Runs the kernel over a block: once for all setups if they are coupled, and otherwise once for each.</summary>
internal sealed class JumpSampler<V> : IJumpSampler
    where V : unmanaged, ISimd<V>
{
    private readonly JumpTables tables;
    private readonly IKernel kernel;
    private readonly PathWeightTally<V>? pathWeights;

    /// <summary>For each group of setups that run together, the tracer of their paths if anyone follows them.</summary>
    private readonly PathTracer?[] tracers;

    public JumpSampler(JumpTables tables, PathWeightTables? weights, Func<int, IPathListener>? listenerOfSetup)
    {
        var epsilons = tables.Plan.Epsilons;
        this.tables = tables;
        int groupSize = tables.Study.Settings.Coupling == Coupling.Common ? epsilons.Count : 1;
        kernel = IKernel.Create<V>(tables, groupSize);
        pathWeights = weights is null ? null : new PathWeightTally<V>(tables, weights);
        tracers = new PathTracer?[epsilons.Count / groupSize];
        for (int first = 0; first < tracers.Length; first++)
        {
            (int, IPathListener)[] listeners =
            [..
                from setup in Enumerable.Range(0, groupSize)
                from listener in (IPathListener?[])[epsilons[first + setup] == 0 ? pathWeights : null, listenerOfSetup?.Invoke(first + setup)]
                where listener is not null
                select (setup, listener)
            ];
            tracers[first] = listeners.Length > 0 ? new PathTracer(tables, kernel, listeners) : null;
        }
    }

    public long Rounds { get; private set; }

    [MethodImpl(HotLoop)]
    public void Sample(long block, long samples, BlockAverages averages, CancellationToken cancellation)
    {
        pathWeights?.Clear();
        for (int group = 0; group < tracers.Length; group++)
        {
            var tracer = tracers[group];
            kernel.Begin(new RandomStreams(tables.Study.Settings.Seed, block, group), samples, tracer?.Begin());
            long rounds = 0;
            for (bool more = true; more; rounds++)
            {
                cancellation.ThrowIfCancellationRequested();
                more = kernel.Round(cancellation);
                tracer?.AfterRound();
            }

            kernel.Tally.Finish(averages, group, kernel.InitialSums, samples);
            Rounds += rounds * kernel.ActiveLanes;
        }

        pathWeights?.Finish(averages, samples);
    }
}
