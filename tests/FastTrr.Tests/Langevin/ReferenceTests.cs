using FastTrr.IO;
using FastTrr.Systems.Langevin;

namespace FastTrr.Tests.Langevin;

/// <summary>The built-in studies against tables that were solved by other methods.</summary>
public class ReferenceTests
{
    /// <summary>The share of a response's peak that its time step may cost.</summary>
    private const double StepAllowance = 0.003;

    /// <summary>The reference tables are rounded, so an order that vanishes by symmetry is only below this.</summary>
    private const double Vanishing = 1e-8;

    [Theory]
    [InlineData("double-well", 40_000)]
    [InlineData("colloid", 50_000)]
    [InlineData("rotor", 50_000)]
    [InlineData("duffing", 100_000)]
    [InlineData("sheared-polymer", 4_000)]
    public void EveryEstimatorMatchesItsReference(string name, long samples) =>
        Compare(name, StudyFile.Load(name).Taking(samples));

    [LongTheory]
    [InlineData("double-well")]
    [InlineData("colloid")]
    [InlineData("rotor")]
    [InlineData("duffing")]
    [InlineData("sheared-polymer")]
    public void EveryEstimatorMatchesAtFullSize(string name) => Compare(name, StudyFile.Load(name));

    /// <summary>
    /// Early on, the setups differ by a millionth of the position, and their third difference by far less.
    /// </summary>
    [Theory]
    [InlineData(0.002)]
    [InlineData(0.0005)]
    public void RoundingAddsNoBiasToHighDifferences(double step)
    {
        var study = StudyFile.Load("colloid").Where(run => run with
        {
            End = 0.1,
            Intervals = 2,
            TimeStep = step,
            Samples = 200_000,
            Estimators = [Estimator.Conventional],
        });

        var response = study.Run(solve: false).GetResponse("height", Estimator.Conventional, order: 3);

        Check.Agrees(response, Studies.Reference("colloid", response)[..3], largestError: 1e-4);
    }

    [Fact]
    public void IndependentSetupsMatchTooWithMoreNoise()
    {
        var common = StudyFile.Load("duffing").Taking(50_000);
        var independent = common.Where(run => run with { Coupling = Coupling.Independent });

        Compare("duffing", independent);

        double Noise(Study study) => study.Run().GetResponse("position", Estimator.Conventional, order: 3).Spread();
        Assert.True(Noise(independent) > 100 * Noise(common));
    }

    [Theory]
    [InlineData("double-well")]
    [InlineData("colloid")]
    [InlineData("rotor")]
    public void TheExactAndExpectedColumnsMatch(string name)
    {
        const double ShareOfPeak = 1e-4;
        var result = StudyFile.Load(name).Taking(16).Run();

        foreach (var response in result.Responses)
        {
            double[] exact = Studies.Reference(name, response.Observable, response.Order, "exact");
            double tolerance = Math.Max(ShareOfPeak * exact.Max(Math.Abs), Vanishing);
            Check.Close(exact, response.Exact, tolerance);
            Check.Close(Studies.Reference(name, response), response.Expected, tolerance);
        }
    }

    [LongTheory]
    [InlineData("colloid", 30_000, 0.0025)]
    [InlineData("rotor", 10_000, 0.02)]
    public void IntervalsCoverNinetyFivePercent(string name, long samples, double step)
    {
        var study = StudyFile.Load(name)
            .Where(run => run with { Samples = samples, TimeStep = step, Estimators = Studies.AllEstimators });

        Coverage.IsNinetyFivePercent(name, study, response => Studies.Reference(name, response));
    }

    /// <summary>In axes turned by 45°, the rotor of the reference and a second one that is not driven.</summary>
    [LongTheory]
    [InlineData(10_000)]
    public void IntervalsCoverNinetyFivePercentWhereStartsComeFromChains(long samples)
    {
        static Coordinate Angle(string name) => new(name) { Friction = "2", Period = Math.Tau };
        var model = new LangevinModel
        {
            Coordinates = [Angle("x"), Angle("y")],
            Energy = "-cos(x + y) - cos(x - y)",
            Forces = new Dictionary<string, string> { ["x"] = "1", ["y"] = "1" },
            Observables = new Dictionary<string, string> { ["along"] = "cos(x + y)", ["across"] = "sin(x + y)" },
        };
        var settings = StudyFile.Load("rotor").Settings with
        {
            Samples = samples,
            TimeStep = 0.02,
            Estimators = Studies.AllEstimators,
        };

        var study = new Study(model, Protocol.Step, settings);

        Coverage.IsNinetyFivePercent("two coupled angles", study, response => Studies.Reference("rotor", response));
    }

    private static void Compare(string name, Study study)
    {
        study = study.Where(run => run with { Estimators = Studies.AllEstimators });

        var result = study.Run(solve: false);

        double worst = 0;
        double worstBias = 0;
        foreach (var (curve, response) in study.Plan.Curves.Zip(result.Responses))
        {
            double[] reference = Studies.Reference(name, response);
            double slack = StepAllowance * reference.Max(Math.Abs);
            Check.Agrees(response, reference, LargestError(study, response), slack);
            worst = Math.Max(worst, response.Deviation(reference, slack));
            if (reference.Max(Math.Abs) > Vanishing)
            {
                double bias = new StepBias(study, result.State.Totals, curve).Sizes.Max();
                worstBias = Math.Max(worstBias, bias / reference.Max(Math.Abs));
            }
        }

        Console.WriteLine(
            $"{name}, N = {study.Settings.Samples:0e0}, step {study.Completed.TimeStep:g4}: "
            + $"worst {worst:F1} standard errors, measured step bias {worstBias:P3} of a peak");
        Assert.InRange(worstBias, 0, 0.002);
    }

    /// <summary>In the observable's own spreads for each sample, and more by 1/ε for each order if unpaired.</summary>
    private static double LargestError(Study study, Response response)
    {
        var run = study.Settings;
        double spread = study.System.Observables.Single(each => each.Name == response.Observable).Spread;
        double perSample = run.Coupling == Coupling.Common ? 30 : 3 * Math.Pow(run.Epsilon, -response.Order);
        return perSample * spread / Math.Sqrt(run.Samples);
    }
}
