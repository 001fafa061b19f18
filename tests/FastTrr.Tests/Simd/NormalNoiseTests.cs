using FastTrr.Sampling;
using FastTrr.Simd;
using MathNet.Numerics.Distributions;

namespace FastTrr.Tests.Simd;

/// <summary>The two numbers of a pair are standard normal, and independent.</summary>
public class NormalNoiseTests
{
    private const int Lanes = 256;
    private const int Pairs = Lanes << 13;
    private const double StandardErrors = 4.5;

    private static readonly (double X, double Y)[] Points = Draw();

    [Theory]
    [InlineData(1, 0)]
    [InlineData(0, 1)]
    [InlineData(2, 0)]
    [InlineData(0, 2)]
    [InlineData(1, 1)]
    [InlineData(2, 1)]
    [InlineData(2, 2)]
    [InlineData(4, 0)]
    [InlineData(0, 6)]
    public void TheirMomentsAreGaussian(int powerOfX, int powerOfY)
    {
        double expected = Moment(powerOfX) * Moment(powerOfY);
        double variance = Moment(2 * powerOfX) * Moment(2 * powerOfY) - expected * expected;

        double mean = Points.Average(point => Math.Pow(point.X, powerOfX) * Math.Pow(point.Y, powerOfY));

        Assert.Equal(expected, mean, StandardErrors * Math.Sqrt(variance / Pairs));
    }

    [Theory]
    [InlineData(0, 0)]
    [InlineData(-1, 0.3)]
    [InlineData(0.1, -2)]
    [InlineData(-3.5, 10)]
    [InlineData(10, -3.5)]
    public void EveryCornerOfThePlaneHasItsShare(double x, double y)
    {
        double expected = Normal.CDF(0, 1, x) * Normal.CDF(0, 1, y);

        double share = (double)Points.Count(point => point.X < x && point.Y < y) / Pairs;

        Assert.Equal(expected, share, StandardErrors * Math.Sqrt(expected / Pairs));
    }

    private static double Moment(int power) => power switch
    {
        0 => 1,
        1 => 0,
        _ => (power - 1) * Moment(power - 2),
    };

    private static unsafe (double X, double Y)[] Draw()
    {
        var noise = new NormalNoise(rows: 2, Lanes, VectorWidth.Widest);
        noise.Begin(new RandomStreams(Seed: 1, Block: 0, Group: 0), RandomStreams.Purpose.Events);
        List<(double X, double Y)> points = [];
        while (points.Count < Pairs)
        {
            float* rows = noise.Next(Lanes);
            for (int lane = 0; lane < Lanes; lane++)
            {
                points.Add((rows[lane], rows[Lanes + lane]));
            }
        }

        return [.. points];
    }
}
