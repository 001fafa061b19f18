using FastTrr.Tests.Formulas;

namespace FastTrr.Tests.Protocols;

public class ProtocolTests
{
    [Theory]
    [InlineData("1", 5)]
    [InlineData("sin(pi*t)^2", 2.5)]
    [InlineData("sign(sin(pi*t))", 1)]
    [InlineData("mod(t, 1)", 2.5)]
    [InlineData("floor(t)", 10)]
    [InlineData("abs(t - 1)", 8.5)]
    [InlineData("min(t, 1)", 4.5)]
    [InlineData("sqrt(t)", 7.453559924999299)]
    [InlineData("1e4 * step(t - 1.2345) * step(1.2346 - t)", 1)]
    [InlineData("1e4 * exp(-((t - 2.7182)*1e4)^2)", 1.7724538509055159)]
    [InlineData("1e3 / (1 + ((t - 2.5)*1e3)^2)", 3.14079265363246)]
    [InlineData("(t/5)^0.1", 5 / 1.1)]
    [InlineData("max(0, t^2 - 2*t + 1)", 65 / 3.0)]
    [InlineData("min(t, tanh(t))", 4.3068982183392714)]
    [InlineData("1e4 * max(0, 1 - 1e4*abs(t - 1.2345))", 1)]
    [InlineData("step(t - 1) * 1000 * exp(-1000*(t - 1))", 1)]
    [InlineData("step(t - 1) * sqrt(t - 1)", 16 / 3.0)]
    [InlineData("(((((((cos(t/2 - 1.3037)^8)^8)^8)^8)^8)^8)^8)^8", 0.0012239395690)]
    [InlineData("tanh(1e6*(t - 1))", 3)]
    [InlineData("sin(200*pi*t)^2", 2.5)]
    public void KeepsTheAreaOfEveryFeature(string formula, double area) =>
        Assert.Equal(area, Protocol.FromFormula(formula).Resolve(5).IntegralOfPower(1).At(5), 1e-8);

    [Fact]
    public void PlacesTheJumpsOfASquareWaveExactly()
    {
        var h = Protocol.FromFormula("2*step(0.3 - mod(t, 0.7)) - 1").Resolve(2);
        Check.Close([0, 0.3, 0.7, 1, 1.4, 1.7, 2], h.Edges.ToArray(), 1e-14);
        Assert.Equal((-1, 1), (h.Min, h.Max));
    }

    [Theory]
    [InlineData("1/t", "not finite at t = 0")]
    [InlineData("log(t)", "not finite")]
    [InlineData("sqrt(2 - t)", "not finite")]
    [InlineData("1/(t - 1.2345)", "not finite")]
    [InlineData("1/(t - sqrt(2))^2", "not finite")]
    [InlineData("exp(1000*t)", "not finite")]
    [InlineData("sin(1e9*t)", "cannot be resolved")]
    [InlineData("sign(sin(1e7*t))", "cannot be resolved")]
    [InlineData("step(t - 1) - step(t - 1 - 1e-9)", "pulse")]
    [InlineData("exp(-((t - 1.1)*1e9)^2)", "cannot be resolved")]
    [InlineData("x", "unknown name 'x'")]
    public void RefusesWhatItCannotFollow(string formula, string cause) => Check.Refused(() => Protocol.FromFormula(formula).Resolve(5), cause);

    [Fact]
    public void RandomFormulasAreFollowedOrRefused()
    {
        var random = new Random(2);
        int followed = 0;
        for (int trial = 0; trial < 300; trial++)
        {
            var protocol = Protocol.FromFormula(FormulaTests.Expression(random, 3));
            try
            {
                var h = protocol.Resolve(3);
                foreach (double time in Enumerable.Range(0, 50).Select(_ => 3 * random.NextDouble()))
                {
                    Assert.True(Math.Abs(h.At(time) - protocol.At(time)) <= 1e-8 * h.Peak, $"{protocol.Formula.Text} at {time}");
                    Assert.InRange(h.At(time), h.Min - 1e-12 * h.Peak, h.Max + 1e-12 * h.Peak);
                }

                followed++;
            }
            catch (InputException)
            {
            }
        }

        Assert.True(followed > 200);
    }

    [Fact]
    public void TablesHoldOrInterpolate()
    {
        var hold = Protocol.FromTable([-1, 1, 2], [1, 3, -1], Interpolation.Hold).Resolve(4);
        var linear = Protocol.FromTable([-1, 1, 5], [1, 3, -1], Interpolation.Linear).Resolve(4);
        Check.Close([1, 3, 3, -1], [hold.At(0.99), hold.At(1), hold.At(1.5), hold.At(4)], 0);
        Check.Close([2, 3, 0], [linear.At(0), linear.At(1), linear.At(4)], 1e-14);
    }

    [Fact]
    public void RefusesBadTables()
    {
        Check.Refused(() => Protocol.FromTable([0, 1], [1], Interpolation.Hold), "as many values as times");
        Check.Refused(() => Protocol.FromTable([0, 2, 1], [1, 2, 3], Interpolation.Hold), "times must rise");
        Check.Refused(() => Protocol.FromTable([1], [1], Interpolation.Hold), "value at t = 0");
        Check.Refused(() => Protocol.FromTable([0], [double.NaN], Interpolation.Hold), "not finite");
        Check.Refused(() => Protocol.FromTable([0, 1], [1, 2], Interpolation.Linear).Resolve(2), "stops at t = 1");
    }
}
