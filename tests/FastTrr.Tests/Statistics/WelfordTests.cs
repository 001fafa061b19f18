using FastTrr.Statistics;

namespace FastTrr.Tests.Statistics;

public class WelfordTests
{
    [Fact]
    public void MatchesTwoPassesHoweverTheBlocksAreSplit()
    {
        var random = new Random(6);
        for (int trial = 0; trial < 50; trial++)
        {
            int length = random.Next(1, 20), count = random.Next(2, 60), split = random.Next(count + 1);
            (double[] Values, long Size)[] blocks = [.. Enumerable.Range(0, count).Select(_ => (Enumerable.Range(0, length).Select(_ => 1e6 + random.NextDouble()).ToArray(), (long)random.Next(1, 1000)))];
            Welford first = new(length), second = new(length);
            foreach (var (i, block) in blocks.Index())
            {
                (i < split ? first : second).Add(block.Values, block.Size);
            }

            first.Merge(second);
            double total = blocks.Sum(block => block.Size), mean = blocks.Sum(block => block.Size * block.Values[^1]) / total;
            double error = Math.Sqrt(blocks.Sum(block => block.Size * Math.Pow(block.Values[^1] - mean, 2)) / (count - 1) / total);
            Assert.Equal(((long)count, (long)total), (first.Blocks, first.Samples));
            Assert.Equal(mean, first.Means[^1], 1e-8);
            Assert.Equal(error, first.StandardError(length - 1), 1e-7 * error);
        }
    }

    [Fact]
    public void OneBlockHasNoErrorBar()
    {
        var welford = new Welford(1);
        welford.Add([3], 10);
        Assert.Equal((3, double.NaN), (welford.Means[0], welford.StandardError(0)));
    }
}
