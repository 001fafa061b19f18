using System.Runtime.CompilerServices;
using FastTrr.Estimation;
using FastTrr.Sampling;
using static FastTrr.Simd.Jit;

namespace FastTrr.Systems.Spins;

/// <summary>Runs a block wave by wave.</summary>
internal sealed class SpinSampler(CompiledSpins compiled, int vectorWidth) : IBlockSampler
{
    private readonly EstimationPlan plan = compiled.Plan;
    private readonly SpinWave wave = new(compiled, compiled.Views, vectorWidth);
    private readonly LaneTally tally = new(compiled.Plan, compiled.Views.Observed, compiled.Lanes);

    [MethodImpl(HotLoop)]
    public void Sample(long block, long samples, BlockAverages averages, CancellationToken cancellation)
    {
        tally.Begin(averages);
        int lanes = wave.LanesFor(samples);
        foreach (var turn in Waves.Of(compiled.Study.Settings, plan.Epsilons.Count, block, samples, lanes))
        {
            wave.Start(turn, cancellation);
            Tally(turn, timeIndex: 0);
            for (int timeIndex = 1; timeIndex < plan.Times.Length; timeIndex++)
            {
                wave.Advance(cancellation);
                Tally(turn, timeIndex);
            }
        }

        tally.Finish(samples);
        tally.RequireFinite();
        wave.Watch?.Finish(averages.Gauges);
        UndrivenDrift.Measure(plan, averages, averages.Gauges.AsSpan(compiled.System.Gauges.Start.Drift));
    }

    [MethodImpl(HotLoop)]
    private void Tally(WaveTurn turn, int timeIndex)
    {
        for (int setup = turn.Group.Start.Value; setup < turn.Group.End.Value; setup++)
        {
            tally.Add(setup, timeIndex, wave[setup], turn.Samples);
        }
    }
}
