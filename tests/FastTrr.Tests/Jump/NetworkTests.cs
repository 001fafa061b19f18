using FastTrr.Bench;

namespace FastTrr.Tests.Jump;

public class NetworkTests
{
    [Fact]
    public void EquilibriumKeepsTinyProbabilities()
    {
        var network = new Network(["a", "b", "c"], [new("a", "b", 1e-10, 1), new("c", "b", 1e5, 1e-5)]);
        Assert.Equal(1, network.Equilibrium[2] / 1e-20, 8);
    }

    [Fact]
    public void ASmallMismatchIsSpreadEvenlyAndReported()
    {
        var network = Triangle(1.009);
        Assert.Contains("0.9%", network.Notice);
        Assert.All(network.Links, link => Assert.Equal(network.Equilibrium[link.From] * link.Rate, network.Equilibrium[link.To] * link.Reverse, 14));
        Assert.All(network.Links.Zip(network.Transitions), pair => Assert.Equal(Math.Pow(1.009, 1 / 6.0), pair.First.Reverse / pair.Second.Reverse, 10));
        Assert.Null(Triangle(1).Notice);
    }

    [Fact]
    public void ALargeMismatchNamesItsCycleUnlessRepairIsAskedFor()
    {
        Check.Refused(() => Triangle(1.011), "b → c → a → b", "1.1%", "repair_balance");
        Assert.Contains("50%", Triangle(1.5, repair: true).Notice);
    }

    [Fact]
    public void RatesRoundedToFourDigitsAreRepairedInALargeNetwork()
    {
        var random = new Random(3);
        var exact = RandomNetworks.Build(2000, RandomNetworks.Regular(2000, 6, random), random);
        static double Rounded(double rate) => Math.Round(rate, 3 - (int)Math.Floor(Math.Log10(rate)));
        var rounded = new Network(exact.States, exact.Transitions.Select(t => t with { Rate = Rounded(t.Rate), Reverse = Rounded(t.Reverse) }));
        Check.Close(exact.Equilibrium.Select(p => Math.Log(p)), rounded.Equilibrium.Select(p => Math.Log(p)), 1e-3);
    }

    [Theory]
    [InlineData("a", "x", 1, 1, "unknown state 'x'")]
    [InlineData("b", "b", 1, 1, "to itself")]
    [InlineData("b", "c", -1, 1, "negative rate -1")]
    [InlineData("b", "c", double.NaN, 1, "not finite")]
    [InlineData("b", "c", 1, double.PositiveInfinity, "not finite")]
    [InlineData("b", "c", 1, 0, "b → c is one-way")]
    [InlineData("b", "a", 1, 1, "listed twice")]
    public void RefusesABadTransition(string from, string to, double rate, double reverse, string cause) =>
        Check.Refused(() => _ = new Network(["a", "b", "c"], [new("a", "b", 1, 1), new(from, to, rate, reverse)]), cause);

    [Fact]
    public void RefusesBadStates()
    {
        Check.Refused(() => _ = new Network(["a", "b", "c"], [new("a", "b", 1, 1)]), "disconnected", "'c'");
        Check.Refused(() => _ = new Network(["a", "b", "a"], [new("a", "b", 1, 1)]), "'a' is listed twice");
        Check.Refused(() => _ = new Network(["a", "b"], [new("a", "b", 1, 1)], beta: 0), "system.beta");
    }

    private static Network Triangle(double imbalance, bool repair = false) =>
        new(["a", "b", "c"], [new("a", "b", 1, 2), new("b", "c", 2 * imbalance, 3), new("c", "a", 3, 1)], repairBalance: repair);
}
