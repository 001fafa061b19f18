using System.Runtime.CompilerServices;

namespace FastTrr.Estimation;

/// <summary>
/// Averages over one block of samples, at every output time. This is a seam of the design: kernels,
/// recorded data and the exact solver all fill one, and nothing downstream knows which did.
/// </summary>
internal sealed class BlockAverages(EstimationPlan plan)
{
    private readonly int times = plan.Times.Length;
    private readonly int setups = plan.Epsilons.Count;
    private readonly int powers = plan.Powers;
    private readonly int orders = plan.Order;
    private readonly double[] moments = Curves(plan, plan.Channels * plan.Epsilons.Count * plan.Powers);
    private readonly double[] pathWeights = Curves(plan, plan.WeighsPaths ? plan.Observables.Count * plan.Order : 0);

    /// <summary>What the kind of system measured for its own checks.</summary>
    public double[] Gauges { get; } = new double[plan.Gauges];

    /// <summary>⟨S′^power · channel⟩ in a setup.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<double> Moment(int channel, int setup, int power) =>
        moments.AsSpan(((channel * setups + setup) * powers + power) * times, times);

    /// <summary>The path-weight estimate of χ at an order from 1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<double> PathWeight(int observable, int order) =>
        pathWeights.AsSpan((observable * orders + order - 1) * times, times);

    public void Clear()
    {
        Array.Clear(moments);
        Array.Clear(pathWeights);
        Array.Clear(Gauges);
    }

    /// <summary>One curve after another, each with a value for every output time.</summary>
    private static double[] Curves(EstimationPlan plan, int count) => new double[count * plan.Times.Length];
}
