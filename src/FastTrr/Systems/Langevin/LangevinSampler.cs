using System.Runtime.CompilerServices;
using FastTrr.Estimation;
using FastTrr.Programs;
using FastTrr.Sampling;
using FastTrr.Simd;
using FastTrr.Systems.Langevin.Kernel;
using static FastTrr.Simd.Jit;

namespace FastTrr.Systems.Langevin;

/// <summary>
/// Runs a block wave by wave. The first few samples are run again with half the time step on the same Brownian
/// paths, which measures the step's bias.
/// </summary>
internal sealed class LangevinSampler : IBlockSampler
{
    /// <summary>One sample in this many is run again, and at least one vector of them.</summary>
    private const int SamplesPerProbe = 64;

    private readonly CompiledLangevin compiled;
    private readonly EstimationPlan plan;
    private readonly LangevinGauges gauges;
    private readonly LangevinWave wave;
    private readonly LangevinLanes halvedPaths;
    private readonly LaneTally tally;
    private readonly LaneTally probedTally;
    private readonly LaneTally halvedTally;
    private readonly BlockAverages probed;
    private readonly BlockAverages halved;
    private readonly double[] scratchCurve;

    public LangevinSampler(CompiledLangevin compiled, int vectorWidth)
    {
        this.compiled = compiled;
        plan = compiled.Plan;
        gauges = LangevinGauges.For(plan.Observables.Count, compiled.Study.Settings);
        wave = new LangevinWave(compiled, vectorWidth);
        halvedPaths = new LangevinLanes(compiled, vectorWidth, inHalfSteps: true);
        tally = new LaneTally(plan, compiled.Rows.Observed, compiled.Lanes);
        probedTally = new LaneTally(plan, compiled.Rows.Observed, compiled.Lanes);
        halvedTally = new LaneTally(plan, compiled.Rows.Observed, compiled.Lanes);
        probed = new BlockAverages(plan);
        halved = new BlockAverages(plan);
        scratchCurve = new double[plan.Times.Length];
    }

    /// <summary>Whether to run the whole first wave again, as the choice of a time step does.</summary>
    public bool ProbesWholeWave { get; init; }

    public void Sample(long block, long samples, BlockAverages averages, CancellationToken cancellation)
    {
        int lanes = ProbesWholeWave ? (int)samples : compiled.LanesFor(samples);
        int probes = ProbesWholeWave ? lanes : ProbesAmong(samples, lanes);
        tally.Begin(averages);
        probedTally.Begin(probed);
        halvedTally.Begin(halved);
        foreach (var turn in Waves.Of(compiled.Study.Settings, plan.Epsilons.Count, block, samples, lanes))
        {
            var all = new Share(tally, turn.Samples);
            LaneMemory positions = wave.Draw(turn, cancellation);
            if (!turn.IsFirst)
            {
                Follow(wave.Paths, positions, [all], cancellation);
                continue;
            }

            halvedPaths.BeginBlock(turn.Streams, turn.Group);
            Follow(wave.Paths, positions, [all, new Share(probedTally, probes)], cancellation);
            Follow(halvedPaths, positions, [new Share(halvedTally, probes)], cancellation);
        }

        tally.Finish(samples);
        probedTally.Finish(probes);
        halvedTally.Finish(probes);
        tally.RequireFinite();
        WriteGauges(averages);
    }

    /// <summary>The samples of the first wave that are run again, in whole vectors if there are enough.</summary>
    private static int ProbesAmong(long samples, int lanes)
    {
        int wanted = (int)Math.Clamp(samples / SamplesPerProbe, 1, lanes);
        return (int)Math.Min(samples, Wide.RoundUp(wanted));
    }

    /// <summary>
    /// Runs a wave to the end, and adds its lanes to some tallies at every output time. The first takes the most.
    /// </summary>
    [MethodImpl(HotLoop)]
    private void Follow(
        LangevinLanes paths, LaneMemory positions, ReadOnlySpan<Share> shares, CancellationToken cancellation)
    {
        paths.Start(positions, Wide.RoundUp(shares[0].Samples));
        for (int timeIndex = 0; timeIndex < plan.Times.Length; timeIndex++)
        {
            if (timeIndex > 0)
            {
                paths.Advance(cancellation);
            }

            foreach (var share in shares)
            {
                for (int setup = paths.Group.Start.Value; setup < paths.Group.End.Value; setup++)
                {
                    share.Tally.Add(setup, timeIndex, paths[setup], share.Samples);
                }
            }
        }

        paths.RequireFinite();
    }

    private void WriteGauges(BlockAverages averages)
    {
        Span<double> values = averages.Gauges;
        wave.Starts.Finish(values[gauges.Start.Memory]);
        UndrivenDrift.Measure(plan, averages, values[gauges.Start.Drift]);
        for (int observable = 0; observable < plan.Observables.Count; observable++)
        {
            for (int recipe = 0; recipe < plan.Recipes.Count; recipe++)
            {
                var difference = values[gauges.StepDifference(observable, recipe)];
                plan.Recipes[recipe].AddTo(difference, sign: 1, probed, observable, scratchCurve);
                plan.Recipes[recipe].AddTo(difference, sign: -1, halved, observable, scratchCurve);
            }
        }
    }

    /// <summary>The first so many lanes of a wave, and the tally that they go to.</summary>
    private readonly record struct Share(LaneTally Tally, int Samples);
}
