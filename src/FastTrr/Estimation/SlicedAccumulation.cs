using FastTrr.Statistics;

namespace FastTrr.Estimation;

/// <summary>
/// Accumulates blocks that can be gone through many times. Long curves are taken a slice of their times at once,
/// because the work on all of them would need twice the memory of the accumulator.
/// </summary>
/// <param name="plan">What is accumulated.</param>
/// <param name="blocks">The number of blocks, which all have the same weight.</param>
/// <param name="evaluate">Gives their values.</param>
internal sealed class SlicedAccumulation(EstimationPlan plan, int blocks, SlicedAccumulation.Evaluation evaluate)
{
    /// <summary>The values of a slice: 1 MB, so that the work on them stays in the cache.</summary>
    private const int SliceSize = 1 << 17;

    /// <summary>On fewer times, going from curve to curve would cost more than the work on each.</summary>
    private const int FewestTimes = 16;

    /// <summary>The values of each block in turn. They need only be valid until the next.</summary>
    /// <param name="slice">The plan for some of the times.</param>
    /// <param name="times">The indices of those among all the times.</param>
    public delegate IEnumerable<double[]> Evaluation(EstimationPlan slice, Range times);

    public Welford Accumulate()
    {
        int timesPerSlice = Math.Max(FewestTimes, SliceSize / plan.Layout.CurveCount);
        long keptBetweenSlices = (long)blocks * SizeOf(plan.Layout.Timeless);
        bool savesMemory = plan.Times.Length > 2 * timesPerSlice && keptBetweenSlices < plan.Length;
        return savesMemory ? InSlicesOf(timesPerSlice) : AtOnce();
    }

    public Welford AtOnce() => Total(plan, evaluate(plan, 0..plan.Times.Length));

    public Welford InSlicesOf(int timesPerSlice)
    {
        var totals = plan.CreateAccumulator();

        // A plan without times has just what belongs to none. Each block gathers that from all the slices.
        var timeless = plan.During(0..0);
        double[][] gathered = [.. Enumerable.Range(0, blocks).Select(_ => new double[timeless.Length])];
        for (int first = 0; first < plan.Times.Length; first += timesPerSlice)
        {
            int end = Math.Min(first + timesPerSlice, plan.Times.Length);
            AccumulateSlice(first..end, totals, gathered);
        }

        foreach (double[] values in gathered)
        {
            CountAsActiveOnce(values, timeless);
        }

        totals.Adopt(plan.Layout.Timeless.Start.Value, Total(timeless, gathered), timeless.Layout.Timeless);
        return totals;
    }

    private static int SizeOf(Range range) => range.End.Value - range.Start.Value;

    private static Welford Total(EstimationPlan plan, IEnumerable<double[]> byBlock)
    {
        var totals = plan.CreateAccumulator();
        foreach (double[] values in byBlock)
        {
            totals.Add(values, size: 1);
        }

        return totals;
    }

    /// <summary>A projection is the sum of its slices, but a block is active if it is so in any of them.</summary>
    private static void CountAsActiveOnce(double[] values, EstimationPlan timeless)
    {
        foreach (int activity in timeless.Curves.Select(timeless.Layout.Activity))
        {
            values[activity] = Math.Min(1, values[activity]);
        }
    }

    private void AccumulateSlice(Range times, Welford totals, double[][] gathered)
    {
        var slice = plan.During(times);
        var ofSlice = slice.CreateAccumulator();
        foreach (var (block, values) in evaluate(slice, times).Index())
        {
            ofSlice.Add(values, size: 1);
            Doubles.AddScaled(gathered[block], 1, values.AsSpan(slice.Layout.Timeless));
        }

        for (int curve = 0; curve < plan.Layout.CurveCount; curve++)
        {
            int first = plan.Layout.Curve(curve).Start.Value + times.Start.Value;
            totals.Adopt(first, ofSlice, slice.Layout.Curve(curve));
        }
    }
}
