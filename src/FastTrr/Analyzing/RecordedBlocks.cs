using FastTrr.Estimation;
using FastTrr.Input;
using FastTrr.Recorded;
using FastTrr.Statistics;

namespace FastTrr.Analyzing;

/// <summary>
/// Presents recorded sums as the blocks of a simulation. Setups differ in size and may be absent from a block,
/// so each block enters as the overall means plus its own influence on them, scaled so that the accumulator's
/// standard error is the right one.
/// </summary>
internal sealed class RecordedBlocks(SumLayout layout, SetupAverages[] setups, EstimationPlan plan)
{
    /// <summary>Those that hold a trajectory of any setup.</summary>
    private readonly int[] blocks = [.. setups.SelectMany(setup => setup.Filled).Distinct().Order()];

    public Welford Accumulate()
    {
        var totals = new SlicedAccumulation(plan, blocks.Length, Evaluate).Accumulate();
        if (!totals.IsFinite)
        {
            throw InputException.At(StudyKeys.Potential, $"the moments of S′ overflow; check β and the units of V");
        }

        DropUnknownErrors(totals);
        return totals;
    }

    private IEnumerable<double[]> Evaluate(EstimationPlan slice, Range times)
    {
        SetupCurves[] curves = [.. setups.Select(setup => new SetupCurves(layout, setup, Moments(), times))];
        var averages = new BlockAverages(slice);
        double[] values = new double[slice.Length];
        foreach (int block in blocks)
        {
            Array.ForEach(curves, ofSetup => ofSetup.MoveTo(block));
            Fill(averages, curves);
            slice.Evaluate(averages, values);
            CorrectActivity(values, slice.Layout, curves);
            yield return values;
        }
    }

    /// <summary>The quantities among the sums that the plan reads.</summary>
    private IEnumerable<int> Moments() =>
        from channel in Enumerable.Range(0, plan.Channels)
        from power in Enumerable.Range(0, plan.Powers)
        select layout.Moment(channel, power);

    private void Fill(BlockAverages averages, SetupCurves[] curves)
    {
        double influenceScale = Math.Sqrt(blocks.Length * (blocks.Length - 1.0));
        int constantChannel = layout.ConstantChannel;
        foreach (var (index, setup) in curves.Index())
        {
            for (int channel = 0; channel < plan.Channels; channel++)
            {
                double offset = channel == constantChannel ? 0 : plan.Offsets[channel];
                for (int power = 0; power < plan.Powers; power++)
                {
                    var moment = averages.Moment(channel, index, power);
                    moment.Clear();
                    setup.AddTo(moment, 1, layout.Moment(channel, power), influenceScale);
                    setup.AddTo(moment, -offset, layout.Moment(constantChannel, power), influenceScale);
                }
            }
        }
    }

    /// <summary>The means are in every block's values, so only its own sums tell whether it saw any flux.</summary>
    private void CorrectActivity(double[] values, AccumulatorLayout places, SetupCurves[] curves)
    {
        foreach (var curve in plan.Curves)
        {
            var recipe = plan.Recipes[curve.Recipe];
            int flux = layout.Moment(curve.Observable, power: 1);
            if (recipe.Estimator == Estimator.Trr && !recipe.Setups.Any(setup => curves[setup].HasAny(flux)))
            {
                values[places.Activity(curve)] = 0;
            }
        }
    }

    /// <summary>A setup that lies in one block shows no spread, so whatever uses it has no standard error.</summary>
    private void DropUnknownErrors(Welford totals)
    {
        var inOneBlock = Enumerable.Range(0, setups.Length).Where(setup => setups[setup].Filled.Length < 2);
        foreach (var curve in inOneBlock.SelectMany(plan.CurvesUsing))
        {
            totals.Squares.AsSpan(curve).Fill(double.NaN);
        }
    }
}
