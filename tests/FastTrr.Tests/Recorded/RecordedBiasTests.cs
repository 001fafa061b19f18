namespace FastTrr.Tests.Recorded;

/// <summary>The finite-ε bias is judged from the recorded data alone.</summary>
public class RecordedBiasTests
{
    private const string X = "potential";

    private static readonly PulledTrap Trap = new([0, 3]);

    /// <summary>χ₁ at the end. The bias of trr in this trap is a power of it.</summary>
    private static readonly double Linear = Trap.Response(order: 1, t: 3);

    [Fact]
    public void TheBiasOfTheThirdOrderIsMeasuredWithoutAWiderStencil()
    {
        var result = Trap.Analyze(Trap.Record([-1, 0, 1], trajectories: 5000));

        string warning = Assert.Single(result.Warnings);
        Assert.StartsWith("trr χ₃", warning);
        Assert.Equal(Math.Pow(Linear, 3) / 2, warning.NumberAfter("bias of "), tolerance: 0.15);
    }

    [Fact]
    public void TheHigherMomentsGiveTheBiasOfAWeakDrive()
    {
        const double Epsilon = 0.3;

        var result = Trap.Analyze(Trap.Record([-Epsilon, Epsilon], trajectories: 200_000));

        string warning = result.Warning("judging by the higher moments of S′");
        Assert.StartsWith("trr χ₁", warning);
        Assert.Equal(Math.Pow(Epsilon * Linear, 2), warning.NumberAfter("bias of "), tolerance: 0.004);
    }

    [Theory]
    [InlineData(8)]
    [InlineData(13)]
    public void TheOriginOfTheObservableChangesNothing(double origin)
    {
        var recordings = Trap.Record([-0.3, 0.3], trajectories: 50_000);
        var plain = Trap.Analyze(recordings);

        var shifted = Trap.Analyze(recordings.Select(recording => PulledTrap.Observing(recording, x => x + origin)));

        Check.Agrees(shifted.GetResponse("O", Estimator.Trr, 2), [0, 0], largestError: 0.03);
        foreach (var (expected, actual) in plain.Responses.Zip(shifted.Responses))
        {
            Check.Close(expected.Values, actual.Values, tolerance: 1e-10);
            Check.Close(expected.StandardErrors, actual.StandardErrors, tolerance: 1e-10);
        }
    }

    [Fact]
    public void WithoutCentringTheBiasFromTheOriginIsWarnedOf()
    {
        var recordings = Trap.Record([-0.3, 0.3], trajectories: 200_000)
            .Select(recording => PulledTrap.Observing(recording, x => x + 8));

        var result = Trap.Analyze(recordings, new AnalysisSettings { Centre = false });

        double bias = 8 * Math.Pow(0.3 * Linear, 2) / 2;
        double error = result.GetResponse("O", Estimator.Trr, 2).StandardErrors[^1];
        Assert.InRange(error, 0, 0.06);
        Assert.Equal(bias, result.Warning("trr χ₂ of O has a finite-ε bias").NumberAfter("bias of "), 3 * error);
    }

    [Fact]
    public void AStronglyDrivenJumpSystemIsWarnedOfAsItsRunIs()
    {
        var study = Studies.Step.Where(run => run with { Epsilon = 1, Estimators = [Estimator.Trr], Intervals = 5 });
        var recordings = SimulatedRecordings.Of(study, trajectories: 100_000).First();

        var result = Analysis.Analyze(study.Plan.Times, recordings, Protocol.Step);

        Assert.Contains("finite-ε bias", result.Warning($"trr χ₂ of {X}"));
        Assert.Contains("finite-ε bias", result.Warning($"trr χ₃ of {X}"));
        Assert.Contains("the other estimator", result.Warning($"conventional χ₁ of {X}"));
    }

    [Fact]
    public void ConventionalAloneIsJudgedByAWiderStencil()
    {
        double[] epsilons = [-2, -1, 1, 2];
        var recordings = Trap.Record(epsilons, trajectories: 20_000)
            .Select(recording => PulledTrap.Observing(recording, x => x * x * x));
        var settings = new AnalysisSettings { Estimators = [Estimator.Conventional], Order = 1 };

        var result = Trap.Analyze(recordings, settings);

        Assert.Equal(Math.Pow(Linear, 3), result.Warning("a wider stencil").NumberAfter("bias of "), tolerance: 0.15);
    }

    [Fact]
    public void ABiasThatCannotBeJudgedIsSaidToBeSo()
    {
        var result = Trap.Analyze(Trap.Record([-0.2, 0, 0.2], trajectories: 5000));

        Assert.Empty(result.Warnings);
        Assert.Contains("trr χ₃", result.Remark("cannot be judged"));
    }

    [Fact]
    public void WithAFurtherPairOfSetupsItCanBe()
    {
        double[] epsilons = [-0.4, -0.2, 0, 0.2, 0.4];
        var settings = new AnalysisSettings { Order = 2, Setups = epsilons };

        var result = Trap.Analyze(Trap.Record(epsilons, trajectories: 5000), settings);

        Assert.Empty(result.Warnings);
        Assert.DoesNotContain(result.Advice, remark => remark.Contains("cannot be judged"));
    }
}
