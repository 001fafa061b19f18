using FastTrr.IO;
using FastTrr.Tests.Langevin;

namespace FastTrr.Tests.Spins;

/// <summary>The built-in studies against tables and closed forms that were found by other methods.</summary>
public class SpinReferenceTests
{
    /// <summary>The samples behind the table of ising-square, which bench/baseline/spins.c wrote.</summary>
    private const double SamplesOfYardstick = 2e7;

    [Theory]
    [InlineData("ising-3x3", 200_000)]
    [InlineData("glauber-chain", 100_000)]
    public void EveryEstimatorMatchesItsReference(string name, long samples) =>
        Compare(name, WithAllEstimators(name).Taking(samples));

    [LongTheory]
    [InlineData("ising-3x3")]
    [InlineData("glauber-chain")]
    public void EveryEstimatorMatchesAtFullSize(string name) => Compare(name, WithAllEstimators(name));

    [Fact]
    public void TheExactAndExpectedColumnsMatch()
    {
        const double Tolerance = 1e-7;

        var result = WithAllEstimators("ising-3x3").Taking(16).Run();

        foreach (var response in result.Responses)
        {
            double[] exact = Studies.Reference("ising-3x3", response.Observable, response.Order, "exact");
            Check.Close(exact, response.Exact, Tolerance);
            Check.Close(Studies.Reference("ising-3x3", response), response.Expected, Tolerance);
        }
    }

    [Theory]
    [InlineData(100_000)]
    public void TheSquareMatchesAnIndependentSampler(long samples)
    {
        var study = StudyFile.Load("ising-square").Where(run => run with { Samples = samples, Centre = false });

        var responses = study.Run().Responses;

        // The table has noise of its own, which widens the five standard errors that are allowed.
        double widening = Math.Sqrt(1 + samples / SamplesOfYardstick);
        double worst = responses.Max(response => response.Deviation(Studies.Reference("ising-square", response)));
        Console.WriteLine($"ising-square against spins.c, N = {samples:0e0}: worst {worst / widening:F1}");
        Assert.InRange(worst / widening, 0, 5);
        Assert.All(responses, response => Assert.InRange(response.Spread(), 0, 5));
    }

    /// <summary>At the study's ε the estimators differ by their bias, so ε is smaller and the stencil wider.</summary>
    [Theory]
    [InlineData(100_000)]
    public void TheEstimatorsOfTheSquareAgreeWithEachOther(long samples)
    {
        var study = WithAllEstimators("ising-square")
            .Where(run => run with { Samples = samples, Epsilon = 0.15, Accuracy = 4 });

        var result = study.Run();

        double worst = 0;
        foreach (var response in result.Responses)
        {
            var unbiased = result.GetResponse("pair", Estimator.PathWeight, response.Order);
            for (int time = 1; time < result.Times.Count; time++)
            {
                double error = double.Hypot(response.StandardErrors[time], unbiased.StandardErrors[time]);
                worst = Math.Max(worst, Math.Abs(response.Values[time] - unbiased.Values[time]) / error);
            }
        }

        Console.WriteLine($"ising-square against path_weight, N = {samples:0e0}: worst {worst:F1}");
        Assert.InRange(worst, 0, 5);
        Assert.All(result.Responses, response => Assert.InRange(response.Spread(), 0, 20));
    }

    [LongTheory]
    [InlineData(2_000_000)]
    public void TheSquareAgreesAtFullSize(long samples)
    {
        TheSquareMatchesAnIndependentSampler(samples);
        TheEstimatorsOfTheSquareAgreeWithEachOther(samples);
    }

    [Fact]
    public void TheEnergyOfALargeLatticeIsOnsagers()
    {
        const double Beta = 0.35;
        var study = Magnets.On(new Lattice(64, 64), Beta, observable: "E / N")
            .Where(run => run with { End = 5, Intervals = 1, Order = 1, Samples = 8192 });

        var (mean, error) = study.Run().StartingMean();

        Console.WriteLine($"E/N = {mean:F5} ± {error:F5}, against {OnsagersEnergy(Beta):F5}");
        Assert.Equal(OnsagersEnergy(Beta), mean, tolerance: 4 * error);
        Assert.InRange(error, 0, 1e-3);
    }

    [LongTheory]
    [InlineData("ising-3x3", 20_000)]
    [InlineData("glauber-chain", 20_000)]
    public void IntervalsCoverNinetyFivePercent(string name, long samples) =>
        Coverage.IsNinetyFivePercent(name, WithAllEstimators(name).Taking(samples), response => Truth(name, response));

    private static Study WithAllEstimators(string name) =>
        StudyFile.Load(name).Where(run => run with { Estimators = Studies.AllEstimators });

    /// <summary>
    /// The chain's table has no column for trr. Its bias at ε = 0.05 reaches 2.4 standard errors at the full size.
    /// </summary>
    private static double[] Truth(string name, Response response) =>
        name == "glauber-chain" && response.Estimator == Estimator.Trr
            ? Studies.Reference(name, response.Observable, response.Order, "exact")
            : Studies.Reference(name, response);

    private static void Compare(string name, Study study)
    {
        const double LargestSpread = 100;
        long samples = study.Settings.Samples;

        var result = study.Run(solve: false);

        foreach (var response in result.Responses)
        {
            Check.Agrees(response, Truth(name, response), largestError: LargestSpread / Math.Sqrt(samples));
        }

        Assert.False(result.Warns("equilibrium"));
        double worst = result.Responses.Max(response => response.Deviation(Truth(name, response)));
        Console.WriteLine($"{name}, N = {samples:0e0}: worst {worst:F1} standard errors");
    }

    /// <summary>The energy per spin of the infinite square lattice with J = 1.</summary>
    private static double OnsagersEnergy(double beta)
    {
        const int Points = 1000;
        double tanh = Math.Tanh(2 * beta);
        double modulus = 2 * tanh / Math.Cosh(2 * beta);
        double Integrand(int point) => 1 / Math.Sqrt(1 - Math.Pow(modulus * double.SinPi((double)point / Points), 2));

        // This is the complete elliptic integral K times 2/π.
        double integral = Enumerable.Range(0, Points).Average(Integrand);
        return -(1 + (2 * tanh * tanh - 1) * integral) / tanh;
    }
}
