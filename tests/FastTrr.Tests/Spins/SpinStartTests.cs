using FastTrr.Tests.Langevin;

namespace FastTrr.Tests.Spins;

/// <summary>Starts are in equilibrium, or a warning says why not and what to do.</summary>
public class SpinStartTests
{
    private const string NotInEquilibrium = "do not start in equilibrium";
    private const double Cold = 0.6;

    [Fact]
    public void AnOrderedMagnetAsksForAStart()
    {
        var study = Brief(Magnets.On(new Lattice(12, 12), Cold)).Taking(16);

        string warning = Assert.Single(study.Run().Warnings, each => each.Contains("system.start"));

        Assert.Contains("The magnet is ordered", warning);
    }

    /// <summary>The pilot's chains change sides, so only the run can tell.</summary>
    [Fact]
    public void PhasesThatMixTooSlowlyAskForAStartToo()
    {
        var study = Brief(Magnets.On(new Lattice(4, 4), Cold)).Where(run => run with { BurnIn = 10 });

        Assert.True(study.Run().Warns("If the magnet is ordered, set system.start"));
    }

    [Theory]
    [InlineData(SpinStart.Up, 1)]
    [InlineData(SpinStart.Down, -1)]
    public void AStartGivesYangsMagnetisationWithoutAWarning(SpinStart start, int sign)
    {
        var result = Brief(Magnets.On(new Lattice(16, 16), Cold, observable: "M / N", start: start)).Run();

        var (mean, error) = result.StartingMean();

        double spontaneous = Math.Pow(1 - Math.Pow(Math.Sinh(2 * Cold), -4), 1.0 / 8);
        Assert.Equal(sign * spontaneous, mean, tolerance: 4 * error);
        Assert.InRange(error, 0, 5e-4);
        Assert.False(result.Warns("start"));
    }

    [Theory]
    [InlineData(4, true)]
    [InlineData(0.3, false)]
    public void AGlassIsWarnedOfOnlyWhenItIsFrozen(double beta, bool isFrozen)
    {
        var random = new Random(1);
        var model = new SpinModel
        {
            Bonds = Magnets.RandomBonds(sites: 40, density: 0.15, () => random.Next(2) * 2 - 1, random),
            Beta = beta,
            Potential = "M",
        };

        var result = Brief(new Study(model, Protocol.Step, Magnets.Short)).Taking(64).Run();

        Assert.Equal(isFrozen, result.Warns(NotInEquilibrium));
        Assert.Equal(isFrozen, result.Warns("as in a glass"));
    }

    [Theory]
    [InlineData(0.1, true)]
    [InlineData(null, false)]
    public void TooShortABurnInIsWarnedOf(double? burnIn, bool isTooShort)
    {
        var study = Brief(Magnets.On(new Lattice(8, 8), beta: 0.35)).Where(run => run with { BurnIn = burnIn });

        Assert.Equal(isTooShort, study.Run().Warns(NotInEquilibrium));
    }

    /// <summary>The phase outlasts the pilot, but not this burn-in.</summary>
    [Fact]
    public void AMagnetThatLeavesItsPhaseIsWarnedOf()
    {
        var study = Brief(Magnets.On(new Lattice(4, 4), beta: 0.9, start: SpinStart.Up))
            .Where(run => run with { BurnIn = 20_000, Samples = 64 });

        Assert.True(study.Run().Warns("leaves the phase of system.start"));
    }

    [Fact]
    public void AStartThatIsForgottenDrawsNoWarning() =>
        Assert.False(Brief(Magnets.On(new Lattice(8, 8), beta: 0.2, start: SpinStart.Up)).Run().Warns("start"));

    [Fact]
    public void ASmallMagnetSaysThatItUsesNoStart()
    {
        var study = Magnets.On(new Lattice(2, 2), Cold, start: SpinStart.Up);

        Assert.True(Simulation.Solve(study).Warns("system.start is not used"));
    }

    [Theory]
    [InlineData("N + 0*M", true)]
    [InlineData("M", false)]
    public void APotentialThatNoFlipChangesIsWarnedOf(string potential, bool isIdle) =>
        Assert.Equal(isIdle, Brief(Magnets.On(new Lattice(3), beta: 1, potential)).Run().Warns("Nothing is driven"));

    private static Study Brief(Study study) => study.Where(run => run with { Order = 1, Samples = 5000 });
}
