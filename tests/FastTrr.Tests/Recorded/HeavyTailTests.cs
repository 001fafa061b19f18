namespace FastTrr.Tests.Recorded;

/// <summary>Heavy tails and rare events set off no check, and hide no mistake.</summary>
public class HeavyTailTests
{
    private static readonly PulledTrap FiveCycles = PulledTrap.Every(Math.Tau / 64, steps: 320) with { Frequency = 1 };

    [Fact]
    public void AStrongLongDriveIsNotBlamedOnBeta()
    {
        for (int seed = 1; seed <= 10; seed++)
        {
            var result = FiveCycles.Analyze(FiveCycles.Record([-1, 0, 1], trajectories: 100, seed));

            Assert.All(result.Warnings, warning => Assert.Contains("finite-ε bias", warning));
            Assert.Contains("no power", result.Remark("⟨exp(−εS′)⟩"));
        }
    }

    [Fact]
    public void ARareObservableDoesNotMakeSmallSetupsStartDifferently()
    {
        var trap = new PulledTrap([0, 1]);
        for (int seed = 1; seed <= 50; seed++)
        {
            Recording[] all = [.. trap.Record([-0.3, 0.3], 50, seed), .. trap.Record([0], 2000, seed: 100 + seed)];

            var result = trap.Analyze(all.Select(recording => PulledTrap.Observing(recording, x => x > 2 ? 1 : 0)));

            Assert.All(result.Warnings, warning => Assert.Contains("few_events", warning));
        }
    }

    [Fact]
    public void DrivenSetupsThatNeverPartedAreMarkedBesideALargerUndrivenOne()
    {
        var trap = new PulledTrap([0, 1]);
        double[,] samePaths = trap.Record(0, trajectories: 2000, seed: 1).Potential;
        Recording[] recordings = [new(-0.1, samePaths), trap.Record(0, 20_000, seed: 2), new(0.1, samePaths)];

        var result = trap.Analyze(recordings, new AnalysisSettings { Order = 2, Setups = [-0.1, 0, 0.1] });

        Assert.False(result.GetResponse("potential", Estimator.Trr, 1).FewEvents[^1]);
        Assert.True(result.GetResponse("potential", Estimator.Trr, 2).FewEvents[^1]);
    }

    [Theory]
    [InlineData(-1, 1, 100)]
    [InlineData(1, 2, 1000)]
    [InlineData(1, 0.5, 1000)]
    [InlineData(1, 4000, 100)]
    public void AWrongSignOrTemperatureIsNoticedUnderThatDrive(double sign, double beta, int trajectories)
    {
        var recordings = FiveCycles.Record([-1, 0, 1], trajectories).Select(recording => Times(sign, recording));

        var result = FiveCycles.Analyze(recordings, new AnalysisSettings { Beta = beta });

        Assert.Contains("sign of V", result.Warning("⟨exp(−εS′)⟩"));
    }

    [Theory]
    [InlineData(-1, 1, Coupling.Common)]
    [InlineData(1, 2, Coupling.Common)]
    [InlineData(-1, 1, Coupling.Independent)]
    [InlineData(1, 2, Coupling.Independent)]
    public void AndInAJumpSystem(double sign, double beta, Coupling coupling)
    {
        var study = Studies.Step.Where(run =>
            run with { Order = 2, Intervals = 10, Epsilon = 0.3, Coupling = coupling });
        var recordings = SimulatedRecordings.Of(study, 5000).First().Select(recording => Times(sign, recording));

        var result = Analysis.Analyze(study.Plan.Times, recordings, Protocol.Step, new() { Beta = beta });

        Assert.Contains("sign of V", result.Warning("⟨exp(−εS′)⟩"));
    }

    private static Recording Times(double sign, Recording recording) =>
        new(recording.Epsilon, PulledTrap.Map(recording.Potential, potential => sign * potential));
}
