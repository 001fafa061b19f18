namespace FastTrr.Tests.Recorded;

/// <summary>An experimenter's usual mistakes are noticed.</summary>
public class AnalysisWarningTests
{
    private static readonly HarmonicTrap Trap = new();

    [Theory]
    [InlineData(-1, 1)]
    [InlineData(1, 2)]
    [InlineData(1, 4000)]
    public void AWrongSignOrTemperatureIsNoticed(double sign, double beta)
    {
        var trap = new HarmonicTrap { SignOfPotential = sign };
        int[] multiples = [-1, 0, 1];
        var recordings = multiples.Select(k => trap.Record(0.2 * k, trajectories: 20_000, seed: 10 + k));

        var result = Analysis.Analyze(trap.Times, recordings, Protocol.Step, new AnalysisSettings { Beta = beta });

        Assert.Contains(result.Warnings, warning => warning.Contains("⟨exp(−εS′)⟩") && warning.Contains("sign of V"));
    }

    [Fact]
    public void AProtocolThatWasNotAppliedIsNoticed()
    {
        Recording[] underAStep = [Trap.Record(-0.1, trajectories: 20_000), Trap.Record(0.1, trajectories: 20_000)];
        var pulse = Protocol.FromFormula("step(0.4 - t)");

        var result = Analysis.Analyze(Trap.Times, underAStep, pulse);

        AssertWarns(result, "The estimators disagree");
    }

    [Fact]
    public void AnOrderThatCannotBeGivenIsAWarning()
    {
        Recording undriven = Trap.Record(0, trajectories: 100);

        var result = Analysis.Analyze(Trap.Times, [undriven], Protocol.Step, new AnalysisSettings { Order = 2 });

        Assert.Contains(result.Warnings, warning => warning.StartsWith("For trr χ₂", StringComparison.Ordinal));
    }

    [Fact]
    public void DifferentStartsAreNoticed()
    {
        Recording inEquilibrium = Trap.Record(0, trajectories: 5000, seed: 1);
        Recording tooWide = new HarmonicTrap { StartVariance = 1.3 }.Record(0.1, trajectories: 5000, seed: 2);

        var result = Analysis.Analyze(Trap.Times, [inEquilibrium, tooWide], Protocol.Step);

        AssertWarns(result, "different distributions");
    }

    [Theory]
    [InlineData("sin(5*t)")]
    [InlineData("step(t - 0.5)")]
    public void AProtocolThatChangesMuchBetweenRecordedTimesIsNoticed(string formula)
    {
        var result = Analysis.Analyze(Trap.Times, [Trap.Record(0, trajectories: 100)], Protocol.FromFormula(formula));

        AssertWarns(result, "too coarse");
    }

    [Fact]
    public void ASwitchOnARecordedTimeIsNoCauseForWarning()
    {
        var protocol = Protocol.FromFormula("step(t - 0.6)");

        var result = Analysis.Analyze(Trap.Times, [Trap.Record(0, trajectories: 100)], protocol);

        Assert.Empty(result.Warnings);
    }

    [Fact]
    public void ATraceShorterThanItsMemoryIsNoticed()
    {
        var trap = new HarmonicTrap { Times = HarmonicTrap.EvenTimes(step: 1e-4, steps: 20_000) };
        var settings = new AnalysisSettings { Window = 1e-3 };

        var result = Analysis.Analyze(trap.Times, [trap.Record(0, trajectories: 1)], Protocol.Step, settings);

        AssertWarns(result, "longer trace");
    }

    [Fact]
    public void ASingleEventIsNotTrusted()
    {
        double[,] stillButForOneJump = new double[2000, 2];
        stillButForOneJump[7, 1] = 1;

        var result = Analysis.Analyze([0, 1], [new Recording(0, stillButForOneJump)], Protocol.Step);

        AssertWarns(result, "Few samples");
    }

    private static void AssertWarns(Result result, string words) =>
        Assert.Contains(result.Warnings, warning => warning.Contains(words));
}
