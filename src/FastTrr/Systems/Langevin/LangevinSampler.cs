using System.Runtime.CompilerServices;
using FastTrr.Estimation;
using FastTrr.Programs;
using FastTrr.Sampling;
using FastTrr.Simd;
using FastTrr.Systems.Langevin.Equilibrium;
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
    private readonly IStarts starts;
    private readonly Wave wave;
    private readonly Wave halvedWave;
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
        starts = compiled.Starts.Create(vectorWidth, compiled.Lanes);
        wave = new Wave(compiled, vectorWidth);
        halvedWave = new Wave(compiled, vectorWidth, inHalfSteps: true);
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
        int wanted = ProbesWholeWave ? lanes : Wide.RoundUp((int)Math.Clamp(samples / SamplesPerProbe, 1, lanes));
        int probes = (int)Math.Min(samples, wanted);
        tally.Begin(averages);
        probedTally.Begin(probed);
        halvedTally.Begin(halved);
        foreach (var turn in Waves.Of(compiled.Study.Settings, plan.Epsilons.Count, block, samples, lanes))
        {
            var all = new Share(tally, turn.Samples);
            if (!turn.IsFirst)
            {
                Follow(wave, starts.Draw(lanes), [all], cancellation);
                continue;
            }

            starts.Begin(turn.Streams, lanes, cancellation);
            wave.BeginBlock(turn.Streams, turn.Group);
            halvedWave.BeginBlock(turn.Streams, turn.Group);
            LaneMemory positions = starts.Draw(lanes);
            Follow(wave, positions, [all, new Share(probedTally, probes)], cancellation);
            Follow(halvedWave, positions, [new Share(halvedTally, probes)], cancellation);
        }

        tally.Finish(samples);
        probedTally.Finish(probes);
        halvedTally.Finish(probes);
        tally.RequireFinite();
        WriteGauges(averages);
    }

    /// <summary>
    /// Runs a wave to the end, and adds its lanes to some tallies at every output time. The first takes the most.
    /// </summary>
    [MethodImpl(HotLoop)]
    private void Follow(Wave paths, LaneMemory positions, ReadOnlySpan<Share> shares, CancellationToken cancellation)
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
        starts.Finish(values[gauges.Start.Memory]);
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
