using FastTrr.Formulas;

namespace FastTrr.Tests.Formulas;

public class FormulaTests
{
    [Theory]
    [InlineData("-t^2", -9)]
    [InlineData("2**t**2", 512)]
    [InlineData("2^-t", 0.125)]
    [InlineData("t^2*2", 18)]
    [InlineData("2^(1*2)", 4)]
    [InlineData("1 - t - 1", -3)]
    [InlineData("12 / t / 2", 2)]
    [InlineData("mod(-t, 2) + floor(-0.5)", 0)]
    [InlineData("min(t, 2, 5) + max(t, 1)", 5)]
    [InlineData("step(t - 3) + step(-1) + sign(-t) + abs(-t)", 3)]
    [InlineData("SIN(Pi/2) * cos(0) * exp(log(2)) * sqrt(4) + tanh(0)", 4)]
    [InlineData("1.0D-1 + .9 + 1e1", 11)]
    public void EvaluatesAsMathematicsDoes(string text, double expected) => Assert.Equal(expected, Formula.Parse(text, "f").Evaluate(3), 12);

    [Fact]
    public void TakesTheColumnNamesOfSimulationPrograms() =>
        Assert.Equal(["d1.x", "c_msd[4]", "Kinetic En."], Formula.Parse("d1.x * c_msd[4] + `Kinetic En.`", "f").Variables);

    [Theory]
    [InlineData("", "expected a number")]
    [InlineData("2t", "expected an operator")]
    [InlineData("0,5*t", "decimals take a point")]
    [InlineData("sinn(t)", "did you mean 'sin'")]
    [InlineData("mod(t)", "expected ','")]
    [InlineData("(t", "expected ')'")]
    public void NamesTheFault(string text, string cause) => Check.Refused(() => Formula.Parse(text, "f"), cause);

    [Fact]
    public void LimitsNestingAndLength()
    {
        Check.Refused(() => Formula.Parse(new string('(', 5000), "f"), "nesting");
        Check.Refused(() => Formula.Parse(new string('1', 20_000), "f"), "limit");
        Assert.Equal(4000, Formula.Parse(string.Join('+', Enumerable.Repeat("t", 4000)), "f").Evaluate(1));
    }

    [Fact]
    public void EnclosuresHoldEveryValue()
    {
        var random = new Random(1);
        int finite = 0;
        for (int trial = 0; trial < 20_000; trial++)
        {
            var formula = Formula.Parse(Expression(random, 3), "f");
            double from = 6 * random.NextDouble() - 3, to = from + Math.Pow(random.NextDouble(), 3) * 4;
            var (bounds, value) = (formula.Enclose(from, to), formula.Evaluate(double.Lerp(from, to, random.NextDouble())));
            double slack = 1e-9 * (1 + Math.Abs(value));
            finite += double.IsFinite(value) && double.IsFinite(bounds.Width) ? 1 : 0;
            Assert.False(double.IsFinite(value) && bounds.Hazards == Hazards.None && (value < bounds.Low - slack || value > bounds.High + slack), $"{formula.Text} on [{from}, {to}]");
        }

        Assert.True(finite > 10_000);
    }

    internal static string Expression(Random random, int depth) => random.Next(depth == 0 ? 2 : 6) switch
    {
        0 => "t",
        1 => random.GetItems(["1", "2", "0.5", "3", "pi", "t"], 1)[0],
        2 or 3 => $"({Expression(random, depth - 1)} {"+-*/^"[random.Next(5)]} {Expression(random, depth - 1)})",
        4 => $"{random.GetItems(["sin", "cos", "exp", "log", "sqrt", "tanh", "abs", "sign", "floor", "step", "-"], 1)[0]}({Expression(random, depth - 1)})",
        _ => $"{random.GetItems(["mod", "min", "max"], 1)[0]}({Expression(random, depth - 1)}, {Expression(random, depth - 1)})",
    };
}
