using FastTrr.Recorded;
using MathNet.Numerics.Distributions;

namespace FastTrr.Diagnostics.Recordings;

/// <summary>A weighted sum of the means of some setups, whose error allows for any noise that they share.</summary>
internal sealed class Combination(SetupAverages[] setups, double[] weights)
{
    /// <summary>The chance of a false alarm in one comparison. There are some hundreds, strongly correlated.</summary>
    private const double FalseAlarm = 1e-5;

    /// <summary>With fewer degrees of freedom, the error itself is too uncertain to test against.</summary>
    private const int FewestDegrees = 4;

    public static Combination Average(SetupAverages[] setups) =>
        new(setups, Array.ConvertAll(setups, _ => 1.0 / setups.Length));

    public static Combination Difference(SetupAverages first, SetupAverages second) => new([first, second], [1, -1]);

    /// <summary>The standard errors by which a mean of these setups must miss its value to raise an alarm.</summary>
    public static double Threshold(IEnumerable<SetupAverages> setups)
    {
        int degrees = setups.Min(setup => setup.Filled.Length) - 1;
        return degrees < FewestDegrees ? double.PositiveInfinity : -StudentT.InvCDF(0, 1, degrees, FalseAlarm / 2);
    }

    public double Mean(int timeIndex, int quantity) =>
        setups.Zip(weights, (setup, weight) => weight * setup.Mean(timeIndex, quantity)).Sum();

    public double Error(int timeIndex, int quantity)
    {
        double variance = 0;
        for (int block = 0; block < RecordedSums.MostBlocks; block++)
        {
            double influence = 0;
            for (int i = 0; i < setups.Length; i++)
            {
                influence += weights[i] * setups[i].Influence(block, timeIndex, quantity);
            }

            variance += influence * influence;
        }

        return Math.Sqrt(variance);
    }
}
