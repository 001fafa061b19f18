using FastTrr.Programs;
using FastTrr.Simd;
using FastTrr.Statistics;
using FastTrr.Systems.Langevin;
using FastTrr.Systems.Langevin.Model;
using static FastTrr.Tests.Langevin.Models;

namespace FastTrr.Tests.Langevin;

/// <summary>Samples start in equilibrium, wherever the user starts the search, or else a warning says so.</summary>
public class EquilibriumTests
{
    private const string NotInEquilibrium = "do not start in equilibrium";
    private const string TiltedWells = "15*(x^2 - 1)^2 + x/2";

    /// <summary>The weight of x > 0 in those wells, by quadrature.</summary>
    private const double WeightOfUpperWell = 0.271585;

    private static readonly Coordinate InUpperWell = new("x") { Start = ("1", "1") };

    [Fact]
    public void OneCoordinateFindsTheWellBehindABarrier() =>
        StartsAt(WeightOfUpperWell, Of([InUpperWell], TiltedWells, observable: "step(x)"), largestError: 0.002);

    [Fact]
    public void TwoCoordinatesGetTheWeightsOfTheirWells() => StartsAt(
        WeightOfUpperWell,
        Of([InUpperWell, new("y")], $"{TiltedWells} + 5*(y - x/2)^2", observable: "step(x)"),
        largestError: 0.004);

    /// <summary>The means are by quadrature.</summary>
    [Theory]
    [InlineData("x", -0.543664)]
    [InlineData("y", 1.394512)]
    public void TheMullerBrownSurfaceGetsItsMeans(string observable, double mean) => StartsAt(
        mean,
        Of([new("x") { Start = ("0.6", "0.6") }, new("y")], MullerBrown, observable: observable, beta: 0.1),
        largestError: 0.002);

    [Fact]
    public void AWallHidesWhatTheFormulaGivesBehindIt()
    {
        // The weight x²e^(−x) has the mean 3, and the pole at 0 is a wall.
        StartsAt(3, Of([InUpperWell], "x - 2*log(x)"), largestError: 0.01);
    }

    [Fact]
    public void AStartFarUpTheSlopeDoesNotMatter() =>
        StartsAt(5000, Of(X, "(x - 5000)^2"), largestError: 0.004);

    [Fact]
    public void HeatDoesNotEmptyATrapOfFiniteDepth() =>
        StartsAt(0.0051043, Of(XAndY, "-100*exp(-x^2 - y^2)", observable: "x^2"), largestError: 1e-4);

    /// <summary>The end of a tethered chain has a variance of n/k. Nothing that the study names shows it.</summary>
    [Fact]
    public void ASoftModeThatNoFormulaShowsIsEquilibratedToo()
    {
        var chain = new LangevinSystem(new LangevinModel
        {
            Coordinates = [new("x") { Count = 24 }],
            Energy = "2*x[1]^2 + 2*sum((x[i] - x[i-1])^2 for i in 2:24)",
            Potential = "x[1]",
        });
        var starts = chain.Equilibrium.Plan(burnIn: null, sampleOperations: 0).Create(vectorWidth: 128, lanes: 512);
        var ends = new Welford(length: 1);

        for (int block = 0; block < 64; block++)
        {
            starts.Begin(new RandomStreams(Seed: 1, block, Group: 0), lanes: 512, CancellationToken.None);
            Rows positions = new RowLayout(Bank.State).AddPositions(chain.Mechanics, chain.Equilibrium.Positions)[0];
            ends.Add([starts.Draw(lanes: 512).Values(positions, element: 23).Average(x => x * x)], size: 512);
        }

        Assert.InRange(ends.StandardError(0), 0, 0.06);
        Assert.Equal(24 / 4.0, ends.Means[0], tolerance: 4 * ends.StandardError(0));
    }

    [Fact]
    public void WellsThatNeverExchangeDrawAWarning()
    {
        var study = Of([new("x") { Start = ("-1", "1") }, new("y")], "3000*(x^2 - 1)^2 + x/2 + y^2");

        Assert.True(Briefly(study, samples: 4000).Warns(NotInEquilibrium));
    }

    [Fact]
    public void AShortBurnInDrawsAWarning()
    {
        var study = Of([InUpperWell, new("y")], $"{TiltedWells} + y^2").Where(run => run with { BurnIn = 1e-6 });

        Assert.True(Briefly(study, samples: 8000).Warns(NotInEquilibrium));
    }

    [Fact]
    public void PathsThatLeaveTheEquilibriumDrawAWarning()
    {
        var study = Of(X, "x^2/2", observable: "x^2").Where(run => run with { End = 20, Order = 1 });

        Assert.True(study.Where(run => run with { TimeStep = 1 }).Run(solve: false).Warns("Without any drive"));
        Assert.False(study.Run(solve: false).Warns("Without any drive"));
    }

    [Fact]
    public void CoordinatesTooFarApartForFloatsDrawAWarning()
    {
        static Study Spaced(string spacing) => Of(
            [new("x") { Count = 2, Start = ($"{spacing}*i", $"{spacing}*i") }],
            $"sum((x[i] - {spacing}*i)^2 for i in 1:2)",
            potential: "x[1]",
            observable: "x[1]");

        Assert.Contains("resolve poorly", Assert.Single(Spaced("1e5").Check()).ToString());
        Assert.Empty(Spaced("100").Check());
    }

    private static Result Briefly(Study study, long samples) =>
        study.Where(run => run with { End = 1e-5, Intervals = 1, Order = 1, Samples = samples }).Run(solve: false);

    private static void StartsAt(double expected, Study study, double largestError)
    {
        var result = Briefly(study, samples: 60_000);

        var (mean, error) = result.StartingMean();
        Assert.InRange(error, 0, largestError);
        Assert.Equal(expected, mean, tolerance: 5 * error);
        Assert.False(result.Warns(NotInEquilibrium));
    }
}
