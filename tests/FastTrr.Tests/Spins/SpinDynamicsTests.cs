using FastTrr.Systems.Spins;

namespace FastTrr.Tests.Spins;

/// <summary>The kernel against the master equation and closed forms.</summary>
public class SpinDynamicsTests
{
    private static readonly string[] Protocols = ["1", "sin(3*t)", "step(t - 0.2) - 2*step(t - 0.7)"];

    private static readonly string[] Potentials =
        ["s[1]", "M / 2", "-E / 2", "(sum((-1)^i * s[i] for i in 1:N) - E) / 3 + 7", "s[N] - 2*(s[1] - M/4)"];

    private static readonly string[] Observables = ["s[1] + M", "E + s[1] * s[N]", "abs(M) + exp(s[1])"];

    public static TheoryData<int> Seeds { get; } = [.. Enumerable.Range(0, 30)];

    /// <summary>The seeds run through every pair of protocol and potential, with ±J bonds and with any.</summary>
    [Theory]
    [MemberData(nameof(Seeds))]
    public void ARandomGraphAgreesWithItsMasterEquation(int seed)
    {
        var random = new Random(seed);
        int sites = random.Next(2, 8);
        double Signed() => 2 * random.NextDouble() - 1;
        double Strength() => seed % 2 == 0 ? Signed() : Math.Sign(Signed());
        var model = new SpinModel
        {
            Bonds = Magnets.RandomBonds(sites, density: 0.6, Strength, random),
            FieldBySite = [.. Enumerable.Range(0, sites).Select(_ => Signed())],
            Beta = 0.4,
            Potential = Potentials[seed % Potentials.Length],
            Observables = Magnets.Named(Observables[random.Next(Observables.Length)]),
        };
        var coupling = seed % 4 == 3 ? Coupling.Independent : Coupling.Common;
        var protocol = Protocol.FromFormula(Protocols[seed % Protocols.Length]);

        var result = new Study(model, protocol, Magnets.Short with { Coupling = coupling }).Run();

        AgreesWithExpected(result, largestSpread: coupling == Coupling.Common ? 60 : 400);
    }

    [Theory]
    [InlineData(new[] { 1 }, true, 0)]
    [InlineData(new[] { 2 }, true, 1)]
    [InlineData(new[] { 3 }, true, 3)]
    [InlineData(new[] { 3 }, false, 2)]
    [InlineData(new[] { 1, 3 }, true, 3)]
    [InlineData(new[] { 2, 2 }, true, 4)]
    [InlineData(new[] { 3, 2 }, true, 9)]
    [InlineData(new[] { 3, 3 }, false, 12)]
    [InlineData(new[] { 1, 1, 1 }, true, 0)]
    [InlineData(new[] { 2, 2, 2 }, true, 12)]
    [InlineData(new[] { 2, 1, 3 }, true, 9)]
    public void ASmallLatticeHasItsBondsAndAgreesWithItsMasterEquation(int[] sides, bool isPeriodic, int bonds)
    {
        var lattice = new Lattice(sides) { IsPeriodic = isPeriodic, Coupling = sides.Length == 2 ? -1 : 1 };
        var study = Magnets.On(lattice, beta: 0.4, potential: "s[N]", observable: "s[N] + M", field: 0.3);

        var result = study.Run();

        Assert.Equal(bonds, ((SpinSystem)study.System).Magnet.Graph.Bonds.Length);
        AgreesWithExpected(result, largestSpread: 30);
    }

    /// <summary>Six neighbours are the most that the kernel counts.</summary>
    [Theory]
    [InlineData(7)]
    [InlineData(8)]
    public void ACompleteGraphAgreesWithItsMasterEquation(int sites)
    {
        var model = new SpinModel
        {
            Bonds = Magnets.RandomBonds(sites, density: 1, coupling: () => 1, new Random(0)),
            Beta = 0.15,
            Field = 1,
            Potential = "3 * s[1]",
            Observables = Magnets.Named("M"),
        };

        AgreesWithExpected(new Study(model, Protocol.Step, Magnets.Short).Run(), largestSpread: 60);
    }

    [Fact]
    public void MoreSetupsThanAWordHoldsAgreeWithTheMasterEquation()
    {
        var study = Magnets.On(new Lattice(3), beta: 0.5, potential: "s[1]", observable: "M + s[2]", field: 0.4)
            .Where(run => run with { Order = 6, Accuracy = 4, Epsilon = 0.6, Samples = 100_000 });

        var result = study.Run();

        Assert.Equal(9, study.Plan.Epsilons.Count);
        AgreesWithExpected(result, largestSpread: 30);
    }

    /// <summary>Free spins change nothing, but take the magnet beyond the size with exact starts.</summary>
    [Theory]
    [InlineData(Coupling.Common, 30)]
    [InlineData(Coupling.Independent, 400)]
    public void StartsFromChainsAgreeWithTheMasterEquation(Coupling coupling, double largestSpread)
    {
        Study Padded(int sites)
        {
            var model = new SpinModel
            {
                Bonds = [new(1, 2, 0.8), new(2, 3, -0.5), new(3, 1, 0.3), new(3, 4)],
                FieldBySite = [0.4, -0.2, .. new double[sites - 2]],
                Potential = "s[1] + s[4]",
                Observables = Magnets.Named("s[1] + s[2] * s[3]"),
            };
            var settings = Magnets.Short with { Coupling = coupling, Centre = false };
            return new Study(model, Protocol.FromFormula("cos(2*t)"), settings);
        }

        var small = Padded(sites: 4).Taking(16).Run();
        var large = Padded(sites: 20).Run();

        foreach (var (solved, sampled) in small.Responses.Zip(large.Responses))
        {
            Check.Agrees(sampled, solved.Expected, largestError: largestSpread / Math.Sqrt(sampled.Samples));
        }
    }

    [Theory]
    [ClassData(typeof(Widths))]
    public void WidthsChangeNoBitOfACubicFerromagnet(int width)
    {
        var study = Magnets.On(new Lattice(3, 3, 3), beta: 0.1, observable: "E").Taking(1000);

        Check.Identical(study.Run(width: 128), study.Run(width));
    }

    [Fact]
    public void ALargeLatticeOfFreeSpinsFollowsTheClosedForm()
    {
        var lattice = new Lattice(256, 256) { Coupling = 0 };
        var study = Magnets.On(lattice, beta: 1, potential: "M", observable: "M / N").Where(run => run with
        {
            End = 0.5,
            Intervals = 2,
            Order = 1,
            Samples = 8,
            Estimators = [Estimator.Conventional],
        });

        var result = study.Run();

        // ⟨s⟩ = (1 − exp(−t)) tanh ε.
        double epsilon = study.Settings.Epsilon;
        double[] closedForm = [.. result.Times.Select(t => (1 - Math.Exp(-t)) * Math.Tanh(epsilon) / epsilon)];
        Check.Agrees(result.Responses[0], closedForm, largestError: 0.005);
    }

    [Fact]
    public void PlacesRunFastestInTheLastIndexAndWrap()
    {
        var study = Magnets.On(new Lattice(2, 3, 2), beta: 1, potential: "s[1, 2, 1] + 2*s[2, 4, 2] + 3*s[1, 0, 2]");

        double[] weights = ((SpinSystem)study.System).Magnet.SpinWeights;

        Assert.Equal([0, 0, 1, 0, 0, 3, 0, 2, 0, 0, 0, 0], weights);
    }

    [Fact]
    public void UnitsOfEnergyChangeNothing()
    {
        const double Joules = 4e-21;
        Result InUnitsOf(double unit) => Magnets
            .On(new Lattice(14) { Coupling = unit }, beta: 0.5 / unit, "-E", $"E / {unit}", field: 0.25 * unit)
            .Taking(2000)
            .Run();

        var pairs = InUnitsOf(1).Responses.Zip(InUnitsOf(Joules).Responses);

        Assert.All(pairs, pair => Check.Close(pair.First.Values, pair.Second.Values, tolerance: 1e-3));
    }

    private static void AgreesWithExpected(Result result, double largestSpread)
    {
        Assert.NotEmpty(result.Responses);
        foreach (var response in result.Responses)
        {
            Check.Agrees(response, response.Expected, largestError: largestSpread / Math.Sqrt(response.Samples));
        }
    }
}
