using FastTrr.Formulas;

namespace FastTrr.Tests.Formulas;

/// <summary>Parsing, evaluating and enclosing formulas.</summary>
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
    public void EvaluatesAsMathematicsDoes(string text, double valueAtThree) =>
        Assert.Equal(valueAtThree, Parse(text).Evaluate(3), precision: 12);

    [Fact]
    public void TakesTheColumnNamesOfSimulationPrograms()
    {
        var formula = Parse("d1.x * c_msd[4] + `Kinetic En.`");

        Assert.Equal(["d1.x", "c_msd[4]", "Kinetic En."], formula.Variables);
    }

    [Theory]
    [InlineData("", "expected a number")]
    [InlineData("2t", "expected an operator")]
    [InlineData("0,5*t", "decimals take a point")]
    [InlineData("sinn(t)", "did you mean 'sin'")]
    [InlineData("mod(t)", "expected ','")]
    [InlineData("(t", "expected ')'")]
    public void NamesTheFault(string text, string cause) => Check.Refused(() => Parse(text), cause);

    [Fact]
    public void LimitsTheNesting() => Check.Refused(() => Parse(new string('(', 5000)), "nesting");

    [Fact]
    public void LimitsTheLength() => Check.Refused(() => Parse(new string('1', 20_000)), "limit");

    [Fact]
    public void ALongSumIsNotNesting()
    {
        const int Terms = 4000;

        var sum = Parse(string.Join('+', Enumerable.Repeat("t", Terms)));

        Assert.Equal(Terms, sum.Evaluate(1));
    }

    [Fact]
    public void EnclosuresWithoutHazardsHoldEveryValue()
    {
        const int Trials = 20_000;
        var random = new Random(1);
        var formulas = new RandomFormulas(random);
        int finite = 0;
        for (int trial = 0; trial < Trials; trial++)
        {
            // The stretch starts between −3 and 3. It is up to 4 long, and mostly much shorter.
            var formula = Parse(formulas.Next(depth: 3));
            double from = 6 * random.NextDouble() - 3;
            double to = from + 4 * Math.Pow(random.NextDouble(), 3);

            Enclosure bounds = formula.Enclose(from, to);
            double value = formula.Evaluate(double.Lerp(from, to, random.NextDouble()));

            if (!double.IsFinite(value))
            {
                continue;
            }

            double rounding = 1e-9 * (1 + Math.Abs(value));
            bool escapes = value < bounds.Low - rounding || value > bounds.High + rounding;
            Assert.False(escapes && bounds.Hazards == Hazards.None, $"{formula.Text} on [{from}, {to}]");
            if (double.IsFinite(bounds.Width))
            {
                finite++;
            }
        }

        Assert.True(finite > Trials / 2, "Infinite bounds hold anything, so most must be finite.");
    }

    private static Formula Parse(string text) => Formula.Parse(text, key: "f");
}
