using System.Runtime.CompilerServices;
using FastTrr.Estimation;
using FastTrr.Simd;
using FastTrr.Systems.Jump.Kernel;
using FastTrr.Systems.Jump.Paths;
using FastTrr.Systems.Jump.Tables;
using static FastTrr.Simd.Jit;

namespace FastTrr.Systems.Jump;

/// <summary>Runs the kernel over a block, once for each group of setups that share their random numbers.</summary>
/// <remarks>One group holds all setups, or each is its own, so a group's number is that of its first setup.</remarks>
internal sealed class JumpSampler<V> : IJumpSampler
    where V : unmanaged, ISimd<V>
{
    private readonly JumpTables tables;
    private readonly IKernel kernel;
    private readonly PathWeightTally<V>? pathWeights;

    /// <summary>For each group, the tracer of its paths if anyone follows them.</summary>
    private readonly PathTracer?[] tracers;

    public JumpSampler(JumpTables tables, PathWeightTables? weights, Func<int, IPathListener>? listenerOfSetup)
    {
        this.tables = tables;
        int setups = tables.Plan.Epsilons.Count;
        int groupSize = tables.Study.Settings.Coupling == Coupling.Common ? setups : 1;
        kernel = IKernel.Create<V>(tables, groupSize);
        pathWeights = weights is null ? null : new PathWeightTally<V>(tables, weights);
        tracers = new PathTracer?[setups / groupSize];
        for (int group = 0; group < tracers.Length; group++)
        {
            SetupListener[] listeners = [.. ListenersOf(group, groupSize, listenerOfSetup)];
            tracers[group] = listeners.Length > 0 ? new PathTracer(tables, kernel, listeners) : null;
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
            bool anyEvent = true;
            while (anyEvent)
            {
                cancellation.ThrowIfCancellationRequested();
                anyEvent = kernel.Round(cancellation);
                tracer?.AfterRound();
                rounds++;
            }

            kernel.Tally.Finish(averages, firstSetup: group, kernel.InitialSums, samples);
            Rounds += rounds * kernel.ActiveLanes;
        }

        pathWeights?.Finish(averages, samples);
    }

    private IEnumerable<SetupListener> ListenersOf(int group, int groupSize, Func<int, IPathListener>? listenerOfSetup)
    {
        for (int member = 0; member < groupSize; member++)
        {
            int setup = group + member;
            bool isUnperturbed = tables.Plan.Epsilons[setup] == 0;
            if (isUnperturbed && pathWeights is not null)
            {
                yield return new SetupListener(member, pathWeights);
            }

            if (listenerOfSetup?.Invoke(setup) is { } listener)
            {
                yield return new SetupListener(member, listener);
            }
        }
    }
}
