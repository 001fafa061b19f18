using FastTrr.Estimation;
using FastTrr.Statistics;

namespace FastTrr.Systems.Langevin;

/// <summary>What the probes with half the time step show of one response's bias.</summary>
internal sealed class StepBias
{
    /// <summary>
    /// Halving the step removes half of a bias of order 1, and three quarters of one of order 2.
    /// Both orders occur, so the larger bias is assumed.
    /// </summary>
    private const double BiasPerDifference = 2;

    /// <summary>Differences below this share of the peak are the rounding of 32-bit lanes.</summary>
    private const double Rounding = 1e-5;

    public StepBias(Study study, Welford totals, CurveKey curve)
    {
        var plan = study.Plan;
        var gauges = LangevinGauges.For(plan.Observables.Count, study.Settings);
        int first = plan.Layout.Gauges.Start.Value + gauges.StepDifference(curve.Observable, curve.Recipe).Start.Value;
        var place = first..(first + plan.Times.Length);

        Values = totals.Means[plan.Response(curve)];
        StandardErrors = totals.StandardErrors(plan.Response(curve));
        double negligible = Rounding * Values.Max(Math.Abs);
        double SizeIfSeen(double difference, double error) =>
            Math.Abs(difference) > Math.Max(negligible, Reading.Significant * error) ? Math.Abs(difference) : 0;

        var seen = totals.Means[place].Zip(totals.StandardErrors(place), SizeIfSeen);
        Sizes = [.. seen.Select(difference => BiasPerDifference * difference)];
    }

    /// <summary>The response.</summary>
    public double[] Values { get; }

    public double[] StandardErrors { get; }

    /// <summary>The bias at each time, or zero where none stands out from the noise.</summary>
    public double[] Sizes { get; }
}
