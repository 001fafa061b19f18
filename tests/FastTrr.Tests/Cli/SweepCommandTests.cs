using System.Xml.Linq;
using FastTrr.IO.Storage;
using FastTrr.Running;

namespace FastTrr.Tests.Cli;

/// <summary>What a sweep measures, and how it is shown.</summary>
public class SweepCommandTests : Scratch
{
    [Fact]
    public void ASweepFindsTheLawsOfTheErrors()
    {
        // The standard errors are themselves estimates, but the bias is computed exactly.
        const double NoiseTolerance = 0.15;
        const double BiasTolerance = 0.01;

        string summary = SweepTheStep(samples: "1e5,1e6");

        Assert.Contains("best ε", summary);
        var grids = SweepTable.Read(At("sweep"))
            .Where(point => point.Order > 1)
            .GroupBy(point => (point.Estimator, point.Order, point.Coupling));
        Assert.All(grids, grid =>
        {
            double noiseExponent = NoiseExponent(grid.First());
            Assert.Equal(noiseExponent, SlopeInEpsilon(grid, point => point.StandardError), NoiseTolerance);
            Assert.Equal(-0.5, SlopeInSamples(grid, point => point.StandardError), NoiseTolerance);
            Assert.Equal(2, SlopeInEpsilon(grid, point => point.Bias), BiasTolerance);
        });
    }

    [Fact]
    public void ASweepBecomesAnInsetAtEachOrderOfItsColumn()
    {
        SweepTheStep(samples: "1e3,1e4");
        Succeeds("run", "four-state-step", "--samples", "1e4", "-o", At("run"));

        Succeeds(
            "plot", At("run"), At("run"),
            "--orders", "2,3",
            "--inset", "0.5",
            "--inset", At("sweep"),
            "-o", At("figure.svg"));

        var figure = XDocument.Load(At("figure.svg"));
        Assert.Equal(2, figure.Descendants().Count(element => element.Value == "relative deviation"));
    }

    [Fact]
    public void TheErrorsLeaveOutEarlyTimes()
    {
        const double Rounding = 1e-14;
        double[] times = [0, 0.1, 0.2, 0.3];
        double[] values = [0, 5, 1.1, 2.6];
        double[] standardErrors = [0, 9, 3, 4];
        var response = new Response("x", Estimator.Trr, 1, values, standardErrors)
        {
            Exact = [0, 1, 1, 2],
            Expected = [0, 0, 2, 3],
        };

        var point = SweepPoint.Of(response, times, Coupling.Common, skipUntil: 0.1);

        // The last two values are off by 10% and 30%, with standard errors of 3 and 4, and each has a bias of 1.
        Check.Close([0.2, Math.Sqrt(12.5), 1], [point.RelativeDeviation, point.StandardError, point.Bias], Rounding);
    }

    /// <summary>
    /// The noise of an n-th difference grows as ε⁻ⁿ. The TRR needs one difference fewer,
    /// and common random numbers gain half a power.
    /// </summary>
    private static double NoiseExponent(SweepPoint point)
    {
        int differences = point.Estimator == Estimator.Trr ? point.Order - 1 : point.Order;
        double gain = point.Coupling == Coupling.Common ? 0.5 : 0;
        return gain - differences;
    }

    private static double SlopeInEpsilon(IEnumerable<SweepPoint> grid, Func<SweepPoint, double> error) =>
        Sweep.Slope(grid, point => point.Epsilon, error, point => point.Samples);

    private static double SlopeInSamples(IEnumerable<SweepPoint> grid, Func<SweepPoint, double> error) =>
        Sweep.Slope(grid, point => point.Samples, error, point => point.Epsilon);

    /// <summary>Sweeps into the folder "sweep", and returns the summary.</summary>
    private string SweepTheStep(string samples)
    {
        var (summary, _) = Succeeds(
            "sweep", "four-state-step",
            "--samples", samples,
            "--epsilon", "0.0125,0.025,0.05",
            "--coupling", "common,independent",
            "--intervals", "20",
            "-o", At("sweep"));
        return summary;
    }
}
