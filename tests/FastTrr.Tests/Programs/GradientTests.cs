using FastTrr.Simd;
using static System.FormattableString;

namespace FastTrr.Tests.Programs;

public class GradientTests
{
    private static readonly double[] Point = [0.7, -0.4, 1.1, 0.3, -0.9];

    /// <summary>Every operation, each kept within its domain. A and B stand for smaller formulas.</summary>
    private static readonly string[] Patterns =
    [
        "(A + B)", "(A - B)", "(A * B)", "(A / (2 + (B)^2))", "-(A)", "(A)^2", "(A)^3", "(1 + (A)^2)^-1.5",
        "(1 + (A)^2)^0.3", "(1.5 + sin(A))^cos(B)", "sin(A)", "cos(A)", "tan(sin(A))", "atan(A)", "atan2(A, B)",
        "exp(cos(A))", "log(1 + (A)^2)", "sqrt(1 + (A)^2)", "sinh(sin(A))", "cosh(sin(A))", "tanh(A)", "abs(A)",
        "min(A, B)", "max(A, B)", "step(A) * (A)^2", "sign(A) * (B)", "mod(A, 1.7)", "floor(A) * (B)",
    ];

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void RandomFormulasHaveTheirValuesAndFiniteDifferences(bool unrolled)
    {
        const int Trials = 150;
        var random = new Random(5);
        int compared = 0;
        for (int trial = 0; trial < Trials; trial++)
        {
            var compiled = new CompiledFormula(RandomFormula(random, depth: 3, indices: []), unrolled);
            double[] point = [.. Point.Select(_ => (double)(float)(3 * random.NextDouble() - 1.5))];
            double[] expected = ByDifferences(compiled, point, step: 1e-6);
            double tolerance = 1e-4 * (1 + expected.Max(Math.Abs));

            // Near a kink or a jump, differences depend on their step and floats may fall on the other side.
            if (LargestGap(expected, ByDifferences(compiled, point, step: 1e-4)) > tolerance / 10)
            {
                continue;
            }

            Assert.True(LargestGap(expected, compiled.Run(point)) <= tolerance, compiled.Formula.Text);
            compared++;
        }

        Assert.InRange(compared, 0.9 * Trials, Trials);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void AnIndexAsAnExponentAllowsANegativeBase(bool unrolled)
    {
        var compiled = new CompiledFormula("sum(y^i + x[i]^(i - 2) for i in 1:n)", unrolled);
        double[] point = [-0.7, -0.4, 0, -0.3, -0.9];

        Check.Close(ByDifferences(compiled, point, step: 1e-6), compiled.Run(point), tolerance: 1e-4);
    }

    [Fact]
    public void EveryWidthGivesTheSameBits()
    {
        var random = new Random(6);
        for (int trial = 0; trial < 30; trial++)
        {
            var compiled = new CompiledFormula(RandomFormula(random, depth: 3, indices: []), unrolled: trial % 2 == 0);

            double[] narrow = compiled.Run(Point, width: 128);

            Assert.All(VectorWidth.Available, width => Assert.Equal(narrow, compiled.Run(Point, width)));
        }
    }

    [Theory]
    [InlineData("sqrt(y^2 + x[1]^2)", 0)]
    [InlineData("abs(y)", 0)]
    [InlineData("atan2(y, x[1])", 0)]
    [InlineData("step(y - 1) * sqrt(y - 1)", 0)]
    [InlineData("(1 - step(y + 1)) * log(-y - 1) + 2*y", 2)]
    [InlineData("step(y - 1) * sum(sqrt(x[i] + y - 1) for i in 1:n)", 0)]
    [InlineData("max(y - 1, 0)^1.5", 0)]
    public void AKinkOrABranchThatIsOffLeaksNoNaN(string text, double slope)
    {
        double[] origin = new double[Point.Length];
        foreach (bool unrolled in new[] { true, false })
        {
            Assert.Equal([0, slope, 0, 0, 0, 0], new CompiledFormula(text, unrolled).Run(origin));
        }
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void UnitsFarOutsideTheRangeOfFloatsDoNotMatter(bool unrolled)
    {
        const double Length = 1e-10;
        const double Energy = 1e-60;
        const string Pure = "sum(1/(1 + (x[i] - y)^2)^6 + x[i]^8 for i in 1:n) + sqrt(y^2 + 1) * exp(-y)";
        const string Dimensional = "sum(1e-180/(1e-20 + (x[i] - y)^2)^6 + 1e20*x[i]^8 for i in 1:n) "
            + "+ 1e-50 * sqrt(y^2 + 1e-20) * exp(-y/1e-10)";

        double[] expected = new CompiledFormula(Pure, unrolled).Run(Point);
        double[] found = new CompiledFormula(Dimensional, unrolled, Length, Energy)
            .Run([.. Point.Select(coordinate => coordinate * Length)]);

        Check.Close(expected, [found[0] / Energy, .. found[1..].Select(slope => slope * Length / Energy)], 1e-4);
    }

    private static double LargestGap(double[] a, double[] b) => a.Zip(b, (x, y) => Math.Abs(x - y)).Aggregate(Math.Max);

    private static double[] ByDifferences(CompiledFormula compiled, double[] point, double step)
    {
        double Shifted(int variable, double shift) =>
            compiled.ValueAt([.. point.Select((value, i) => i == variable ? value + shift : value)]);

        var slopes = point.Select((_, i) => (Shifted(i, step) - Shifted(i, -step)) / (2 * step));
        return [compiled.ValueAt(point), .. slopes];
    }

    private static string RandomFormula(Random random, int depth, string[] indices)
    {
        string Pick(string[] choices) => choices[random.Next(choices.Length)];

        if (depth == 0)
        {
            string[] ofIndices = [.. indices.SelectMany(i => new[] { $"x[{i}]", $"x[n + 1 - {i}]", $"({i}/3.1)" })];
            return Pick(["y", $"x[{random.Next(1, 5)}]", Invariant($"{random.NextDouble():F3}"), .. ofIndices]);
        }

        if (random.Next(4) == 0)
        {
            string index = $"i{indices.Length}";
            string term = RandomFormula(random, depth - 1, [.. indices, index]);
            return $"sum({term} for {index} in {Pick(["1", "2", .. indices])}:n)";
        }

        return Pick(Patterns)
            .Replace("A", RandomFormula(random, depth - 1, indices))
            .Replace("B", RandomFormula(random, depth - 1, indices));
    }
}
