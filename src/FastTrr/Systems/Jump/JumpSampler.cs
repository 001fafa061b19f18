using System.Runtime.CompilerServices;
using FastTrr.Estimation;
using FastTrr.Simd;
using FastTrr.Systems.Jump.Kernel;
using FastTrr.Systems.Jump.Paths;
using FastTrr.Systems.Jump.Tables;
using static FastTrr.Simd.Jit;

namespace FastTrr.Systems.Jump;

/// <summary>
/// Runs a block for setups that share their random numbers. At a small ε they mostly share their path too.
/// So a sample begins in a kernel that steps it once for all, and moves to a second only if its setups part.
/// </summary>
internal sealed class JumpSampler<V, TSlots> : IJumpSampler
    where V : unmanaged, ISimd<V>
    where TSlots : struct, ISlots<V, TSlots>
{
    private readonly JumpTables tables;
    private readonly SetupGroup group;
    private readonly Starts<V, TSlots> starts;
    private readonly JumpKernel<V, TSlots> together;
    private readonly Pool parted;
    private readonly JumpKernel<V, TSlots> apart;
    private readonly PathWeightTally? pathWeights;

    /// <summary>The tracers of the paths, and what they want to be told of the samples.</summary>
    private readonly PathTracer<V>[] tracers;
    private readonly SampleDrawn? onDrawn;

    /// <summary>Lane-rounds so far.</summary>
    private readonly Pinned<long> rounds = new();

    public JumpSampler(SetupGroup group, PathWeightTally? pathWeights, Func<int, IPathListener>? listenerOfSetup)
    {
        this.group = group;
        this.pathWeights = pathWeights;
        tables = group.Tables;
        starts = new Starts<V, TSlots>(tables);
        together = new JumpKernel<V, TSlots>(tables, starts.Pool, group.Size, areApart: false);
        parted = new Pool(tables);
        apart = new JumpKernel<V, TSlots>(tables, parted, group.Size, areApart: true);
        tracers = [.. CreateTracers(listenerOfSetup)];
        foreach (var tracer in tracers)
        {
            onDrawn += tracer.OnDrawn;
        }
    }

    public long Rounds => rounds.Value;

    public void Sample(long block, long samples, BlockAverages averages, CancellationToken cancellation)
    {
        var streams = new RandomStreams(tables.Study.Settings.Seed, block, group.First);
        pathWeights?.Clear();
        starts.Begin(streams, samples, onDrawn);
        together.Begin(streams, samples);
        parted.Clear();
        apart.Begin(streams, samples);
        foreach (var tracer in tracers)
        {
            tracer.Begin();
        }

        Run(cancellation);
        WriteMoments(averages, samples);
        pathWeights?.Finish(averages, samples);
    }

    [MethodImpl(Inline)]
    private static void TakeRunningSum(Span<double> curve, double sum, double scale)
    {
        foreach (ref double value in curve)
        {
            sum += value;
            value = sum * scale;
        }
    }

    /// <summary>
    /// The second kernel takes a round whenever each of its lanes could take a sample. So it runs with full lanes,
    /// and fewer than twice that many samples ever wait.
    /// </summary>
    [MethodImpl(HotLoop)]
    private void Run(CancellationToken cancellation)
    {
        bool apartHasBegun = false;
        while (RoundTogether(cancellation))
        {
            while (parted.Waiting >= apart.ActiveLanes)
            {
                RoundApart(cancellation);
                apartHasBegun = true;
            }
        }

        // Few samples need few lanes.
        if (!apartHasBegun)
        {
            apart.ActiveLanes = Wide.RoundUp(parted.Waiting);
        }

        FinishApart(cancellation);
    }

    [MethodImpl(HotLoop)]
    private void FinishApart(CancellationToken cancellation)
    {
        do
        {
            parted.AddBlanks();
        }
        while (RoundApart(cancellation));
    }

    [MethodImpl(Inline)]
    private bool RoundTogether(CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        starts.TopUp(cancellation);
        bool anyEvent = together.Round();
        rounds.Value += together.ActiveLanes;
        foreach (var tracer in tracers)
        {
            tracer.AfterRoundTogether(together.ViewOf(tracer.Setup));
        }

        if (group.Size > 1)
        {
            together.HandOver(parted);
        }

        return anyEvent;
    }

    [MethodImpl(Inline)]
    private bool RoundApart(CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        bool anyEvent = apart.Round();
        rounds.Value += apart.ActiveLanes;
        foreach (var tracer in tracers)
        {
            tracer.AfterRoundApart(apart.ViewOf(tracer.Setup));
        }

        return anyEvent;
    }

    /// <summary>A setup's moments are the running sums of the changes in both kernels, in the study's units.</summary>
    [MethodImpl(HotLoop)]
    private void WriteMoments(BlockAverages averages, long samples)
    {
        together.Tally.Drain();
        apart.Tally.Drain();
        for (int setup = 0; setup < group.Size; setup++)
        {
            for (int channel = 0; channel < tables.Plan.Channels; channel++)
            {
                double scale = tables.ChannelUnits[channel] / samples;
                for (int power = 0; power < tables.Plan.Powers; power++)
                {
                    var curve = averages.Moment(channel, group.First + setup, power);
                    curve.Clear();
                    together.Tally.AddChangesTo(curve, path: 0, channel, power);
                    apart.Tally.AddChangesTo(curve, path: setup, channel, power);

                    // S′ starts at zero, so only the power 0 has a value before the first jump.
                    double initialSum = power == 0 ? starts.InitialSums[channel] : 0;
                    TakeRunningSum(curve, initialSum, scale);
                    scale *= tables.EntropyUnit;
                }
            }
        }
    }

    private IEnumerable<PathTracer<V>> CreateTracers(Func<int, IPathListener>? listenerOfSetup)
    {
        for (int member = 0; member < group.Size; member++)
        {
            int setup = group.First + member;
            bool isUnperturbed = tables.Plan.Epsilons[setup] == 0;
            if (isUnperturbed && pathWeights is not null)
            {
                yield return new PathTracer<V>(pathWeights, member);
            }

            if (listenerOfSetup?.Invoke(setup) is { } listener)
            {
                yield return new PathTracer<V>(listener, member);
            }
        }
    }
}
