using FastTrr.Exact;
using FastTrr.IO;

namespace FastTrr.Tests.Exact;

/// <summary>The columns "exact" and "expected" that the solver adds to a run.</summary>
public class ExactColumnTests
{
    [Theory]
    [InlineData("four-state-step")]
    [InlineData("four-state-sine")]
    [InlineData("driven-ring")]
    [InlineData("ion-channel")]
    public void BothColumnsMatchTheReferenceTables(string name)
    {
        var result = StudyFile.Load(name).Taking(1).Run();

        foreach (var response in result.Responses)
        {
            // The channel's published rates are rounded, and the reference keeps the mismatch that is repaired here.
            double[] exact = Studies.Reference(name, response.Observable, response.Order, "exact");
            double tolerance = name == "ion-channel" ? 1e-4 * exact.Max(Math.Abs) : 1e-9;
            Check.Close(exact, response.Exact, tolerance);
            Check.Close(Studies.Reference(name, response), response.Expected, tolerance);
        }
    }

    [Fact]
    public void JustTheEvenOrdersOfASymmetricSystemAreExactlyZero()
    {
        var network = new Network(["a", "b"], [new("a", "b", 0.7, 0.7)]);
        var run = new RunSettings { End = 3, Order = 4, Samples = 1 };
        var study = new Study(network, [-1, 1], Protocol.FromFormula("sin(t)"), [], run);

        var result = study.Run();

        Assert.All(result.Responses, response =>
        {
            bool isZero = response.Exact.Concat(response.Expected).All(value => value == 0);
            Assert.Equal(int.IsEvenInteger(response.Order), isZero);
        });
    }

    [Theory]
    [InlineData(2)]
    [InlineData(4)]
    public void BiasFallsWithThePowerOfTheAccuracyAtEveryOrder(int accuracy)
    {
        double[] biases = Biases(accuracy, epsilon: 0.2);
        double[] biasesAtHalf = Biases(accuracy, epsilon: 0.1);

        var exponents = biases.Zip(biasesAtHalf, (bias, biasAtHalf) => Math.Log2(bias / biasAtHalf));
        Assert.All(exponents, exponent => Assert.Equal(accuracy, exponent, tolerance: 0.2));
    }

    [Fact]
    public void WithoutTimeTheColumnsStayEmptyAndSayWhy()
    {
        var slowToSolve = Studies.Step.Where(run => run with { TimeStep = 1e-6, Order = 12 });

        var exact = ExactValues.Within(TimeSpan.Zero, slowToSolve.PoseExactProblem, slowToSolve.Plan);

        Assert.Null(exact.Expected);
        Assert.Contains("exact solver needs more", exact.WhyMissing);
    }

    /// <summary>The largest bias of each response but the first, TRR's χ₁, which has none.</summary>
    private static double[] Biases(int accuracy, double epsilon)
    {
        static double LargestBias(Response response) =>
            response.Expected.Zip(response.Exact, (expected, exact) => Math.Abs(expected - exact)).Max();

        var study = Studies.Sine.Where(
            run => run with { Order = 8, Accuracy = accuracy, Epsilon = epsilon, Samples = 1, Intervals = 10 });
        return [.. study.Run().Responses.Skip(1).Select(LargestBias)];
    }
}
