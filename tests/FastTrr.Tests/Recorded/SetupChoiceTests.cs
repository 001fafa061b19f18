namespace FastTrr.Tests.Recorded;

/// <summary>Each response uses the setups that give it the smallest error.</summary>
public class SetupChoiceTests
{
    private static readonly PulledTrap Trap = new([0, 3]);

    private static readonly AnalysisSettings SecondOrder = new() { Order = 2 };

    private static readonly Recording[] Large = Trap.Record([-0.5, 0, 0.5], trajectories: 5000);

    private static readonly Recording[] SmallAndWeak = Trap.Record([-0.05, 0.05], trajectories: 40, seed: 2);

    [Theory]
    [InlineData(new[] { -0.05, 0.05 }, 40)]
    [InlineData(new[] { -0.06, -0.05, 0.05, 0.06 }, 40)]
    [InlineData(new[] { 0.01 }, 1)]
    [InlineData(new[] { 0.501 }, 5000)]
    [InlineData(new[] { -0.1, 0.1 }, 5000)]
    public void MoreDataNeverRuinAnEstimate(double[] further, int trajectories)
    {
        var before = Trap.Analyze(Large, SecondOrder);

        var repeats = Enumerable.Range(2, 20)
            .Select(seed => Trap.Analyze([.. Large, .. Trap.Record(further, trajectories, seed)], SecondOrder))
            .ToList();

        Assert.All(repeats, after => Assert.Empty(after.Warnings));
        foreach (var (earlier, later) in repeats.SelectMany(after => before.Responses.Zip(after.Responses)))
        {
            double[] truth = [.. Trap.Times.Select(t => Trap.Response(later.Order, t))];
            Check.Agrees(later, truth, largestError: 1.7 * earlier.StandardErrors.Max());
        }
    }

    [Fact]
    public void SetupsThatSaturateTheResponseAreNotChosenForTheirSmallNoise()
    {
        var recordings = Trap.Record([-6, -0.3, 0, 0.3, 6], trajectories: 5000)
            .Select(recording => PulledTrap.Observing(recording, Math.Tanh));

        var result = Trap.Analyze(recordings, SecondOrder);

        Assert.All(result.Responses, response => Assert.InRange(response.Epsilon, 0, 0.3));
    }

    [Fact]
    public void ASmallSetupInWhichNothingHappenedIsNotTakenForPrecise()
    {
        Recording[] recordings =
            [.. Trap.Record([-0.3, 0, 0.3], trajectories: 20_000), .. Trap.Record([-0.2, 0.2], 10, seed: 2)];

        var result = Trap.Analyze(recordings.Select(all => PulledTrap.Observing(all, x => x > 3 ? 1 : 0)), SecondOrder);

        Assert.All(result.Responses, response => Assert.Equal(20_000, response.Samples));
    }

    [Fact]
    public void TheResultSaysWhichSetupsEachResponseUsed()
    {
        var result = Trap.Analyze([.. Large, .. SmallAndWeak], SecondOrder);

        Assert.Contains("conventional takes χ₁ from ε = -0.5, 0.5; χ₂ from ε = -0.5, 0, 0.5.", result.Advice);
    }

    [Fact]
    public void ListedSetupsAreUsedAndNoOthers()
    {
        var result = Trap.Analyze([.. Large, .. SmallAndWeak], SecondOrder with { Setups = [0.05, 0, -0.05] });

        Assert.Equal(0.05, result.Responses[1].Epsilon);
        Assert.Equal([-0.05, 0, 0.05], result.Moments.Select(moment => moment.Epsilon).Distinct());
    }

    [Fact]
    public void ASetupThatWasNotRecordedIsRefused() => Check.Refused(
        () => Trap.Analyze(Large, SecondOrder with { Setups = [0, 0.4] }), "run.setups", "0.4", "-0.5, 0, 0.5");
}
