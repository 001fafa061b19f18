using System.Numerics;
using FastTrr.Estimation;
using FastTrr.Statistics;
using FastTrr.Tests.Recorded;

namespace FastTrr.Tests.Estimation;

/// <summary>However the times are cut into slices, the totals are the same.</summary>
public class SlicedAccumulationTests
{
    private const int Times = 23;
    private const int Blocks = 12;
    private const int Order = 2;

    /// <summary>The blocks from this one on have seen nothing.</summary>
    private const int FirstEmptyBlock = 9;

    private static readonly double[] Epsilons = [-0.2, -0.1, 0, 0.1, 0.2];

    [Theory]
    [InlineData(1)]
    [InlineData(4)]
    [InlineData(11)]
    [InlineData(Times)]
    [InlineData(Times + 5)]
    public void SlicesGiveWhatAllTimesAtOnceGive(int timesPerSlice)
    {
        var plan = RandomPlan(new Random(timesPerSlice));
        var accumulation = new SlicedAccumulation(plan, Blocks, RandomBlocks);

        Welford whole = accumulation.AtOnce();
        Welford sliced = accumulation.InSlicesOf(timesPerSlice);

        // Only the projections are summed in another order.
        int firstProjected = plan.Layout.Gauges.End.Value;
        Assert.Equal(whole.Means[..firstProjected], sliced.Means[..firstProjected]);
        Assert.Equal(whole.Squares[..firstProjected], sliced.Squares[..firstProjected]);
        AssertRounded(whole.Means, sliced.Means);
        AssertRounded(whole.Squares, sliced.Squares);
        AssertRounded(whole.Tails.Cubes, sliced.Tails.Cubes);
        AssertRounded(whole.Tails.Fourths, sliced.Tails.Fourths);
        Assert.Equal((Blocks, Blocks), (sliced.Blocks, sliced.Samples));
    }

    [Fact]
    public void ABlockThatIsActiveInSomeSlicesCountsOnce()
    {
        var plan = RandomPlan(new Random(1));

        Welford totals = new SlicedAccumulation(plan, Blocks, RandomBlocks).InSlicesOf(timesPerSlice: 2);

        Assert.All(
            plan.Curves.Select(plan.Layout.Activity),
            activity => Assert.Equal((double)FirstEmptyBlock / Blocks, totals.Means[activity], tolerance: 1e-12));
    }

    [Fact]
    public void LongRecordingsGiveTheMeanOfEveryTime()
    {
        var trap = new HarmonicTrap { Times = HarmonicTrap.EvenTimes(step: 0.1, steps: 9000) };
        Recording[] recordings = [.. Epsilons.Select((epsilon, seed) => trap.Record(epsilon, trajectories: 8, seed))];

        var result = Analysis.Analyze(trap.Times, recordings, Protocol.Step);

        foreach (var recording in recordings)
        {
            double[,] observed = recording.Observables[HarmonicTrap.Observable];
            double MeanAt(int time) => Enumerable.Range(0, observed.GetLength(0)).Average(row => observed[row, time]);

            var plain = result.Moments.Single(moment => moment.Epsilon == recording.Epsilon && moment.Power == 0);
            Check.Close(Enumerable.Range(0, trap.Times.Length).Select(MeanAt), plain.Means, tolerance: 1e-12);
        }
    }

    private static void AssertRounded(double[] expected, double[] actual) => Assert.All(
        expected.Zip(actual),
        pair => Assert.Equal(pair.First, pair.Second, tolerance: 1e-10 * Math.Abs(pair.First)));

    /// <summary>Two observables, one with an offset, and projections over all, the late and the middle times.</summary>
    private static EstimationPlan RandomPlan(Random random)
    {
        Projection Over(int first, int count) => new(
            first,
            Enumerable.Range(0, count).Select(_ => new Complex(random.NextDouble(), random.NextDouble())).ToArray());

        ObservableSummary[] observables = [new("a", Mean: 0, Spread: 1), new("b", Mean: 3, Spread: 1)];
        var recipes = Recipe.UpTo(Order, [Estimator.Trr, Estimator.Conventional], Epsilons, accuracy: 2);
        double[] times = HarmonicTrap.EvenTimes(step: 1, steps: Times - 1);
        Projection[] projections = [Over(0, Times), Over(Times - 7, 7), Over(5, 9)];
        return new EstimationPlan(observables, times, Epsilons, recipes, Order, centre: true, gauges: 0, projections);
    }

    private static IEnumerable<double[]> RandomBlocks(EstimationPlan slice, Range times)
    {
        for (int block = 0; block < Blocks; block++)
        {
            var averages = new BlockAverages(slice);
            if (block < FirstEmptyBlock)
            {
                Fill(averages, slice, times, block);
            }

            double[] values = new double[slice.Length];
            slice.Evaluate(averages, values);
            yield return values;
        }
    }

    /// <summary>Each block is zero up to a time of its own, so the early slices see fewer of them.</summary>
    private static void Fill(BlockAverages averages, EstimationPlan slice, Range times, int block)
    {
        var random = new Random(block);
        var moments =
            from channel in Enumerable.Range(0, slice.Channels)
            from setup in Enumerable.Range(0, Epsilons.Length)
            from power in Enumerable.Range(0, slice.Powers)
            select (channel, setup, power);
        foreach (var (channel, setup, power) in moments)
        {
            double[] curve = [.. Enumerable.Range(0, Times).Select(time => time < block ? 0 : random.NextDouble())];
            curve[times].CopyTo(averages.Moment(channel, setup, power));
        }
    }
}
