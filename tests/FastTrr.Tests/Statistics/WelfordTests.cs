using FastTrr.Statistics;

namespace FastTrr.Tests.Statistics;

/// <summary>The running means and standard errors.</summary>
public class WelfordTests
{
    /// <summary>So large against the spread that a plain sum of squares would lose the error bar.</summary>
    private const double Offset = 1e6;

    [Fact]
    public void AViewShowsItsRangeAndNothingBeside()
    {
        var welford = new Welford(length: 4);
        welford.Add([1, 2, 3, 4], size: 1);
        welford.Add([1, 4, 7, 10], size: 1);

        var (means, errors) = welford.View(1..3);

        Assert.Equal([3, 5], means);
        Assert.Equal([1, 2], errors);
        Assert.Throws<ArgumentOutOfRangeException>(() => means[-1]);
        Assert.Throws<ArgumentOutOfRangeException>(() => errors[2]);
    }

    [Fact]
    public void MatchesTwoPassesHoweverTheBlocksAreSplit()
    {
        var random = new Random(6);
        for (int trial = 0; trial < 50; trial++)
        {
            int length = random.Next(1, 20);
            int count = random.Next(2, 60);
            int split = random.Next(count + 1);
            Block[] blocks = [.. Enumerable.Range(0, count).Select(_ => RandomBlock(random, length))];
            long samples = blocks.Sum(block => block.Size);
            double mean = blocks.Sum(block => block.Size * block.Averages[^1]) / samples;
            double squares = blocks.Sum(block => block.Size * Math.Pow(block.Averages[^1] - mean, 2));
            double error = Math.Sqrt(squares / (count - 1) / samples);
            double fourths = blocks.Sum(block => block.Size * Math.Pow(block.Averages[^1] - mean, 4));
            double excessKurtosis = (samples * fourths / (squares * squares) - 3) / count;

            Welford merged = Accumulate(blocks[..split], length);
            merged.Merge(Accumulate(blocks[split..], length));

            Assert.Equal(count, merged.Blocks);
            Assert.Equal(samples, merged.Samples);
            Assert.Equal(mean, merged.Means[^1], tolerance: 1e-8);
            Assert.Equal(error, merged.StandardError(length - 1), tolerance: 1e-7 * error);
            Assert.Equal(excessKurtosis, merged.ExcessKurtosis(length - 1), tolerance: 1e-6);
        }
    }

    [Fact]
    public void OneBlockHasNoErrorBar()
    {
        var welford = new Welford(length: 1);

        welford.Add([3], size: 10);

        Assert.Equal(3, welford.Means[0]);
        Assert.Equal(double.NaN, welford.StandardError(0));
    }

    private static Block RandomBlock(Random random, int length)
    {
        double[] averages = [.. Enumerable.Range(0, length).Select(_ => Offset + random.NextDouble())];
        return new Block(averages, Size: random.Next(1, 1000));
    }

    private static Welford Accumulate(Block[] blocks, int length)
    {
        var welford = new Welford(length, withTails: [length - 1]);
        foreach (var block in blocks)
        {
            welford.Add(block.Averages, block.Size);
        }

        return welford;
    }

    /// <summary>The averages over some samples, and their number.</summary>
    private sealed record Block(double[] Averages, long Size);
}
