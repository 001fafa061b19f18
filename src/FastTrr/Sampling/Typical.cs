using FastTrr.Estimation;
using FastTrr.Simd;

namespace FastTrr.Sampling;

/// <summary>The mean and the standard deviation of a quantity in equilibrium.</summary>
internal readonly record struct Typical(double Mean, double Spread)
{
    /// <summary>A mean of more standard deviations than this would cost a float too many of its digits.</summary>
    private const double FarFromZero = 16;

    /// <summary>What a lane measures the quantity from.</summary>
    public double Origin => Math.Abs(Mean) > FarFromZero * Spread ? Mean : 0;

    /// <summary>A unit that brings the quantity near 1, if it is measured from some origin.</summary>
    public double UnitFrom(double origin) => Scale.UnitFor(Math.Max(Spread, Math.Abs(Mean - origin)));

    public ObservableSummary Summarise(string name) => new(name, Mean, Spread);

    public static Typical Of(IReadOnlyList<double> values) => Of(values, [.. values.Select(_ => 1.0)]);

    public static Typical Of(IReadOnlyList<double> values, IReadOnlyList<double> weights)
    {
        // Measuring from one of the values keeps a constant exactly constant.
        double total = weights.Sum();
        double mean = values[0] + values.Zip(weights, (value, weight) => weight * (value - values[0])).Sum() / total;
        double squares = values.Zip(weights, (value, weight) => weight * (value - mean) * (value - mean)).Sum();
        return new Typical(mean, Math.Sqrt(squares / total));
    }
}
