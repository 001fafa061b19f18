using FastTrr.Protocols;
using FastTrr.Tests.Formulas;

namespace FastTrr.Tests.Protocols;

/// <summary>Formulas and tables become waveforms that follow them, or are refused.</summary>
public class ProtocolTests
{
    private const double End = 5;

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
    public void KeepsTheAreaOfEveryFeature(string formula, double area)
    {
        Waveform integral = Resolve(formula, End).IntegralOfPower(1);

        Assert.Equal(area, integral.At(End), tolerance: 1e-8);
    }

    [Fact]
    public void PlacesTheJumpsOfASquareWaveExactly()
    {
        Waveform h = Resolve("2*step(0.3 - mod(t, 0.7)) - 1", end: 2);

        Check.Close([0, 0.3, 0.7, 1, 1.4, 1.7, 2], h.Edges.ToArray(), tolerance: 1e-14);
        Assert.Equal(-1, h.Min);
        Assert.Equal(1, h.Max);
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
    public void RefusesWhatItCannotFollow(string formula, string cause) =>
        Check.Refused(() => Resolve(formula, End), cause);

    [Fact]
    public void RandomFormulasAreFollowedOrRefused()
    {
        const int Trials = 300;
        const double Duration = 3;
        var random = new Random(2);
        var formulas = new RandomFormulas(random);
        int followed = 0;
        for (int trial = 0; trial < Trials; trial++)
        {
            string formula = formulas.Next(depth: 3);
            var protocol = Protocol.FromFormula(formula);

            Waveform h = ResolveOrNull(protocol, Duration);
            if (h is null)
            {
                continue;
            }

            followed++;
            double rounding = 1e-12 * h.Peak;
            for (int look = 0; look < 50; look++)
            {
                double time = Duration * random.NextDouble();
                double miss = Math.Abs(h.At(time) - protocol.At(time));
                Assert.True(miss <= 1e-8 * h.Peak, $"{formula} at {time}");
                Assert.InRange(h.At(time), h.Min - rounding, h.Max + rounding);
            }
        }

        Assert.True(followed > 2 * Trials / 3, "Most formulas must be followed.");
    }

    [Theory]
    [InlineData(0.99, 1)]
    [InlineData(1, 3)]
    [InlineData(1.5, 3)]
    [InlineData(4, -1)]
    public void AHeldTableKeepsEachValueUntilTheNextTime(double time, double value)
    {
        var table = Protocol.FromTable(times: [-1, 1, 2], values: [1, 3, -1], Interpolation.Hold);

        Assert.Equal(value, table.Resolve(end: 4).At(time));
    }

    [Theory]
    [InlineData(0, 2)]
    [InlineData(1, 3)]
    [InlineData(4, 0)]
    public void ALinearTableJoinsItsValues(double time, double value)
    {
        var table = Protocol.FromTable(times: [-1, 1, 5], values: [1, 3, -1], Interpolation.Linear);

        Assert.Equal(value, table.Resolve(end: 4).At(time), tolerance: 1e-14);
    }

    [Theory]
    [InlineData(new double[] { 0, 1 }, new double[] { 1 }, "as many values as times")]
    [InlineData(new double[] { 0, 2, 1 }, new double[] { 1, 2, 3 }, "times must rise")]
    [InlineData(new double[] { 1 }, new double[] { 1 }, "value at t = 0")]
    [InlineData(new double[] { 0 }, new double[] { double.NaN }, "not finite")]
    public void RefusesBadTables(double[] times, double[] values, string cause) =>
        Check.Refused(() => Protocol.FromTable(times, values, Interpolation.Hold), cause);

    [Fact]
    public void ALinearTableMustReachTheEnd()
    {
        var table = Protocol.FromTable(times: [0, 1], values: [1, 2], Interpolation.Linear);

        Check.Refused(() => table.Resolve(end: 2), "stops at t = 1");
    }

    private static Waveform Resolve(string formula, double end) => Protocol.FromFormula(formula).Resolve(end);

    private static Waveform ResolveOrNull(Protocol protocol, double end)
    {
        try
        {
            return protocol.Resolve(end);
        }
        catch (InputException)
        {
            return null;
        }
    }
}
