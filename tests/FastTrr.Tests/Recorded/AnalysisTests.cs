using FastTrr.Estimation;

namespace FastTrr.Tests.Recorded;

/// <summary>The responses that are estimated from recorded trajectories.</summary>
public class AnalysisTests
{
    private static readonly HarmonicTrap Trap = new();

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void RecoversTheResponsesOfAHarmonicTrap(bool sharedNoise)
    {
        const double Epsilon = 0.2;
        const int Order = 3;
        int[] multiples = [-2, -1, 0, 1, 2];
        var recordings = multiples.Select(k => Trap.Record(k * Epsilon, 200_000, seed: sharedNoise ? 1 : 10 + k));
        double[] epsilons = [.. multiples.Select(k => k * Epsilon)];
        double[][] limits = LimitsOfEstimates(epsilons, Order);
        var settings = new AnalysisSettings { Order = Order, Setups = epsilons };

        var result = Analysis.Analyze(Trap.Times, recordings, Protocol.Step, settings);

        Assert.Equal(2 * Order, result.Responses.Count);
        Assert.All(result.Warnings, warning => Assert.Contains("bias", warning));
        foreach (var (response, limit) in result.Responses.Zip(limits))
        {
            double stencilBias = 1.5 * Math.Pow(response.Order * Epsilon, 2);
            Check.Agrees(response, limit, LargestError(response.Order, sharedNoise));
            Check.Close(Trap.Response(response.Order), limit, stencilBias);
        }
    }

    [Theory]
    [InlineData(new[] { 0.0 }, 1, "For trr χ₂, record at ±ε as well")]
    [InlineData(new[] { -0.1, 0.1 }, 2, "For trr χ₃, record at ε = 0 as well")]
    [InlineData(new[] { -0.1, 0, 0.1 }, 3, "For trr χ₄, record at ε = 0.2 and -0.2")]
    public void GivesEveryOrderThatTheSetupsSupport(double[] epsilons, int highest, string advice)
    {
        var recordings = epsilons.Select(epsilon => Trap.Record(epsilon, trajectories: 100));

        var result = Analysis.Analyze(Trap.Times, recordings, Protocol.Step);

        var trr = result.Responses.Where(response => response.Estimator == Estimator.Trr);
        Assert.Equal(highest, trr.Max(response => response.Order));
        Assert.Contains(result.Advice, line => line.StartsWith(advice, StringComparison.Ordinal));
    }

    [Fact]
    public void SetupsMayBeUnevenAndOfDifferentSizes()
    {
        Recording[] recordings =
        [
            Trap.Record(-0.07, trajectories: 300_000, seed: 1),
            Trap.Record(0.02, trajectories: 100_000, seed: 1),
            Trap.Record(0.1, trajectories: 200_000, seed: 3),
        ];
        var settings = new AnalysisSettings { Order = 2, Estimators = [Estimator.Trr] };

        var result = Analysis.Analyze(Trap.Times, recordings, Protocol.Step, settings);

        Check.Agrees(result.Responses[0], Trap.Response(order: 1), largestError: 0.02, slack: 0.005);
        Check.Agrees(result.Responses[1], Trap.Response(order: 2), largestError: 0.1, slack: 0.03);
        var plainMeans = result.Moments.Where(moment => moment.Power == 0);
        Assert.Equal([300_000, 100_000, 200_000], plainMeans.Select(moment => moment.Samples));
    }

    [Fact]
    public void AnOffsetDoesNotInflateTheErrors()
    {
        var shifted = new HarmonicTrap { Offset = 1e6 };

        var result = Analysis.Analyze(shifted.Times, [shifted.Record(0, trajectories: 5000)], Protocol.Step);

        Check.Agrees(result.Responses[0], shifted.Response(order: 1), largestError: 0.1);
    }

    [Fact]
    public void OnlyResponsesThatUseASetupOfOneTrajectoryLackErrorBars()
    {
        Recording[] recordings =
        [
            Trap.Record(-0.1, trajectories: 1),
            Trap.Record(0, trajectories: 500),
            Trap.Record(0.1, trajectories: 500),
        ];

        var responses = Analysis.Analyze(Trap.Times, recordings, Protocol.Step).Responses;

        // χ₁ needs only ε = 0, but χ₂ and χ₃ need all three setups.
        Assert.NotEqual(double.NaN, responses[0].StandardErrors[^1]);
        Assert.Equal(double.NaN, responses[1].StandardErrors[^1]);
        Assert.Equal(double.NaN, responses[2].StandardErrors[^1]);
    }

    [Fact]
    public void RefusesARecordingWithMoreColumnsThanTimes()
    {
        Recording elevenColumns = Trap.Record(0, trajectories: 5);

        Check.Refused(() => Analysis.Analyze([0, 1], [elevenColumns], Protocol.Step), "recording 0", "2 columns");
    }

    [Fact]
    public void RefusesAValueThatIsNotFinite()
    {
        var recording = new Recording(0, new[,] { { 0, 1 }, { 1, double.NaN } });

        Check.Refused(() => Analysis.Analyze([0, 1], [recording], Protocol.Step), "recording 0, row 1", "not finite");
    }

    [Fact]
    public void RefusesToAnalyzeNothing() =>
        Check.Refused(() => Analysis.Analyze([0, 1], [], Protocol.Step), "observables");

    /// <summary>What the stencils make of the trap's exact moments, which is what each estimate tends to.</summary>
    private static double[][] LimitsOfEstimates(double[] epsilons, int order)
    {
        var observable = new ObservableSummary(HarmonicTrap.Observable, 1, 1);
        Estimator[] estimators = [Estimator.Trr, Estimator.Conventional];
        var recipes = Recipe.UpTo(order, estimators, epsilons, accuracy: 2);
        var plan = new EstimationPlan([observable], Trap.Times, epsilons, recipes, order, centre: true);
        var exact = new BlockAverages(plan);
        for (int setup = 0; setup < epsilons.Length; setup++)
        {
            for (int power = 0; power <= order; power++)
            {
                double[] moment = [.. Trap.Times.Select(t => HarmonicTrap.Moment(epsilons[setup], power, t))];
                moment.CopyTo(exact.Moment(channel: 0, setup, power));
            }
        }

        double[] values = new double[plan.Length];
        plan.Evaluate(exact, values);
        return [.. plan.Curves.Select(curve => values[plan.Response(curve)])];
    }

    /// <summary>The differences behind the higher orders cancel much of the noise that setups share.</summary>
    private static double LargestError(int order, bool sharedNoise)
    {
        double gain = sharedNoise ? 3 : 1;
        return order switch
        {
            1 => 0.02,
            2 => 0.15 / gain,
            _ => 0.8 / gain,
        };
    }
}
