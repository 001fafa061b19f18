using FastTrr.Bench;

namespace FastTrr.Tests.Jump;

/// <summary>A network finds its equilibrium, repairs rounded rates, and refuses what it cannot use.</summary>
public class NetworkTests
{
    private static readonly Transition AToB = new("a", "b", Rate: 1, Reverse: 1);

    [Fact]
    public void EquilibriumKeepsTinyProbabilities()
    {
        // Each of the two steps from a to c costs a factor of 1e-10.
        var network = new Network(["a", "b", "c"], [new("a", "b", 1e-10, 1), new("c", "b", 1e5, 1e-5)]);

        Assert.Equal(1, network.Equilibrium[2] / 1e-20, precision: 8);
    }

    [Fact]
    public void BalancedRatesGiveNoNotice() => Assert.Null(Triangle(imbalance: 1).Notice);

    [Fact]
    public void ASmallMismatchIsReported() => Assert.Contains("0.9%", Triangle(imbalance: 1.009).Notice);

    [Fact]
    public void RepairedRatesObeyDetailedBalance()
    {
        var network = Triangle(imbalance: 1.009);

        Assert.All(network.Links, link =>
        {
            double forwardFlux = network.Equilibrium[link.From] * link.Rate;
            double backwardFlux = network.Equilibrium[link.To] * link.Reverse;
            Assert.Equal(forwardFlux, backwardFlux, precision: 14);
        });
    }

    [Fact]
    public void AMismatchIsSpreadEvenlyOverTheRatesOfItsCycle()
    {
        const double Imbalance = 1.009;
        const int RatesInCycle = 6;

        var network = Triangle(Imbalance);

        var factors = network.Links.Zip(network.Transitions, (repaired, given) => repaired.Reverse / given.Reverse);
        Assert.All(factors, factor => Assert.Equal(Math.Pow(Imbalance, 1.0 / RatesInCycle), factor, precision: 10));
    }

    [Fact]
    public void AMismatchOverOnePercentIsRefusedWithItsCycle() =>
        Check.Refused(() => Triangle(imbalance: 1.011), "b → c → a → b", "1.1%", "repair_balance");

    [Fact]
    public void ALargeMismatchIsRepairedOnRequest() =>
        Assert.Contains("50%", Triangle(imbalance: 1.5, repair: true).Notice);

    [Fact]
    public void RatesRoundedToFourDigitsAreRepairedInALargeNetwork()
    {
        const int States = 2000;
        var random = new Random(3);
        var exact = RandomNetworks.Build(States, RandomNetworks.Regular(States, degree: 6, random), random);
        var roundedTransitions = exact.Transitions.Select(transition => transition with
        {
            Rate = ToFourDigits(transition.Rate),
            Reverse = ToFourDigits(transition.Reverse),
        });

        var rounded = new Network(exact.States, roundedTransitions);

        Check.Close(LogEquilibrium(exact), LogEquilibrium(rounded), tolerance: 1e-3);
    }

    [Theory]
    [InlineData("a", "x", 1, 1, "unknown state 'x'")]
    [InlineData("b", "b", 1, 1, "to itself")]
    [InlineData("b", "c", -1, 1, "negative rate -1")]
    [InlineData("b", "c", double.NaN, 1, "not finite")]
    [InlineData("b", "c", 1, double.PositiveInfinity, "not finite")]
    [InlineData("b", "c", 1, 0, "b → c is one-way")]
    [InlineData("b", "a", 1, 1, "listed twice")]
    public void ABadTransitionIsRefused(string from, string to, double rate, double reverse, string cause) =>
        Check.Refused(() => _ = new Network(["a", "b", "c"], [AToB, new(from, to, rate, reverse)]), cause);

    [Fact]
    public void AStateOutOfReachIsRefused() =>
        Check.Refused(() => _ = new Network(["a", "b", "c"], [AToB]), "disconnected", "'c'");

    [Fact]
    public void ARepeatedStateIsRefused() =>
        Check.Refused(() => _ = new Network(["a", "b", "a"], [AToB]), "'a' is listed twice");

    [Fact]
    public void ABetaOfZeroIsRefused() =>
        Check.Refused(() => _ = new Network(["a", "b"], [AToB], beta: 0), "system.beta");

    /// <summary>A cycle whose rates multiply to <paramref name="imbalance"/> times more in one direction.</summary>
    private static Network Triangle(double imbalance, bool repair = false) => new(
        ["a", "b", "c"],
        [new("a", "b", 1, 2), new("b", "c", 2 * imbalance, 3), new("c", "a", 3, 1)],
        repairBalance: repair);

    private static double ToFourDigits(double rate) => Math.Round(rate, 3 - (int)Math.Floor(Math.Log10(rate)));

    private static IEnumerable<double> LogEquilibrium(Network network) => network.Equilibrium.Select(p => Math.Log(p));
}
