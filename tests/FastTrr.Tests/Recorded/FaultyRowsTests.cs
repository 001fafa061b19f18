namespace FastTrr.Tests.Recorded;

/// <summary>Drift, detector noise and coarse rows are noticed, with the size of the error that they cause.</summary>
public class FaultyRowsTests
{
    private static readonly PulledTrap Fine = PulledTrap.Every(step: 0.05, steps: 20);

    [Theory]
    [InlineData(0.6, 1, "⟨V⟩")]
    [InlineData(0, 0.5, "the variance of potential")]
    public void AStartOutOfEquilibriumIsNoticedWithoutAnyDrive(double mean, double spread, string whatDrifts)
    {
        var trap = new PulledTrap([0, 1]) { Start = (mean, spread) };

        var result = trap.Analyze(trap.Record([0], trajectories: 1000));

        string warning = result.Warning($"The data drift at ε = 0: {whatDrifts}");
        Assert.InRange(warning.NumberAfter("off by about "), 0.1, 0.8);
    }

    [Theory]
    [InlineData(0.25)]
    [InlineData(1)]
    public void NoiseThatVAndOShareIsNoticedWithItsSize(double noise)
    {
        var trap = Fine with { DetectorNoise = noise };

        var result = trap.Analyze(trap.Record([-0.3, 0, 0.3], trajectories: 5000));

        string warning = result.Warning("share detector noise");
        Assert.Equal(1, warning.NumberAfter("which is ") / (noise * noise), tolerance: 0.15);
        Assert.Contains("separate detectors", warning);
    }

    [Fact]
    public void ItIsNoticedInWindowsToo()
    {
        var trap = PulledTrap.Every(step: 0.05, steps: 200_000) with { DetectorNoise = 0.3 };

        var result = trap.Analyze(trap.Record([0], trajectories: 1), new AnalysisSettings { Window = 3 });

        Assert.Equal(0.09, result.Warning("share detector noise").NumberAfter("σ² = "), tolerance: 0.008);
    }

    [Fact]
    public void NoiseFromSeparateDetectorsDoesNoHarmAndIsNotBlamed()
    {
        var random = new Random(5);
        double[,] position = Fine.Record(0, trajectories: 5000, seed: 1).Potential;
        double[,] Detect() => PulledTrap.Map(position, x => x + 0.3 * HarmonicTrap.Normal(random));
        var recording = new Recording(0, Detect(), new Dictionary<string, double[,]> { ["x"] = Detect() });

        var result = Fine.Analyze([recording]);

        Assert.Empty(result.Warnings);
        Check.Agrees(result.Responses[0], [.. Fine.Times.Select(t => Fine.Response(1, t))], largestError: 0.03);
    }

    [Fact]
    public void RowsFarBeyondTheRelaxationTimeAreNoticedWithTheirError()
    {
        const int HalfPeriod = 40;
        var trap = PulledTrap.Every(step: 1, steps: 200_000) with { RelaxationTime = 0.1, Frequency = Math.PI / 40 };

        var result = trap.Analyze(trap.Record([0], trajectories: 1), new AnalysisSettings { Window = 80 });

        double error = result.Responses[0].Values[HalfPeriod] - trap.Response(order: 1, t: HalfPeriod);
        Assert.InRange(result.Warning("The rows are too far apart").NumberAfter("up to ") / error, 0.6, 1.5);
    }

    [Theory]
    [InlineData(0.1, null)]
    [InlineData(10, Math.PI / 40)]
    public void RowsAreCloseEnoughIfTheDriveIsConstantOrTheSystemSlow(double relaxationTime, double? frequency)
    {
        var trap = PulledTrap.Every(1, steps: 80) with { RelaxationTime = relaxationTime, Frequency = frequency };

        var result = trap.Analyze(trap.Record([0], trajectories: 5000));

        Assert.Empty(result.Warnings);
    }

    [Fact]
    public void ChecksWithoutPowerSaySo()
    {
        var trap = new PulledTrap([0, 0.05]) { Frequency = 1 };

        var result = trap.Analyze(trap.Record([-0.1, 0.1], trajectories: 10));

        string[] subjects = ["drift", "detector noise", "rows are close enough", "sign of V", "starts like"];
        Assert.All(subjects, subject => Assert.StartsWith("Not tested", result.Remark(subject)));
    }

    [Fact]
    public void ChecksWithPowerDoNot()
    {
        var trap = Fine with { Frequency = 1 };

        var result = trap.Analyze(trap.Record([-0.5, 0, 0.5], trajectories: 5000));

        Assert.DoesNotContain(result.Advice, remark => remark.Contains("Not tested"));
    }

    [Fact]
    public void ALateStartIsFoundAmongRowsCloserThanItsRounding()
    {
        const double Start = 1e8;
        var trap = new PulledTrap([-30, -20, -10, 0, 10, 20]) { RelaxationTime = 50 };
        double[] recordedTimes = [.. trap.Times.Select(t => Start + t)];
        var recordings = trap.Record([0], trajectories: 2000);

        var result = Analysis.Analyze(recordedTimes, recordings, Protocol.Step, new AnalysisSettings { Start = Start });

        Assert.Equal([0, 10, 20], result.Times);
        Check.Agrees(result.Responses[0], [.. result.Times.Select(t => trap.Response(1, t))], largestError: 0.03);
        Assert.StartsWith("6,000 rows before the start", Assert.Single(result.Warnings));
    }

    [Fact]
    public void ALateStartBetweenTwoRowsIsRefused()
    {
        Recording[] recordings = [new(0, new double[,] { { 1, 2, 3 } })];
        var settings = new AnalysisSettings { Start = 1e8 };

        Check.Refused(
            () => Analysis.Analyze([1e8 - 5, 1e8 + 5, 1e8 + 15], recordings, Protocol.Step, settings),
            "no row at t = 100000000",
            "100000005");
    }
}
