using CommunityToolkit.HighPerformance;

namespace FastTrr.Estimation;

/// <summary>
/// Averages over one block of samples, at every output time. This is a seam of the design: kernels,
/// recorded data and the exact solver all fill one, and nothing downstream knows which did.
/// </summary>
internal sealed class BlockAverages(EstimationPlan plan)
{
    private readonly double[,] moments = Curves(plan, plan.Channels * plan.Epsilons.Count * plan.Powers);
    private readonly double[,] pathWeights = Curves(plan, plan.WeighsPaths ? plan.Observables.Count * plan.Order : 0);

    /// <summary>What the kind of system measured for its own checks.</summary>
    public double[] Gauges { get; } = new double[plan.Gauges];

    /// <summary>⟨S′^power · channel⟩ in a setup.</summary>
    public Span<double> Moment(int channel, int setup, int power) =>
        moments.GetRowSpan((channel * plan.Epsilons.Count + setup) * plan.Powers + power);

    /// <summary>The path-weight estimate of χ at an order from 1.</summary>
    public Span<double> PathWeight(int observable, int order) =>
        pathWeights.GetRowSpan(observable * plan.Order + order - 1);

    public void Clear()
    {
        Array.Clear(moments);
        Array.Clear(pathWeights);
        Array.Clear(Gauges);
    }

    /// <summary>A row for each curve and a column for each output time.</summary>
    private static double[,] Curves(EstimationPlan plan, int count) => new double[count, plan.Times.Length];
}
