using FastTrr.Bench;
using FastTrr.Estimation;
using FastTrr.Exact;
using FastTrr.IO;

namespace FastTrr.Tests.Exact;

public class ExactTests
{
    [Theory]
    [InlineData("four-state-step")]
    [InlineData("four-state-sine")]
    [InlineData("driven-ring")]
    [InlineData("ion-channel")]
    public void MatchesTheReference(string name)
    {
        foreach (var response in StudyFile.Load(name).Taking(1).Run().Responses)
        {
            // The channel's published rates are rounded, and the reference keeps the mismatch that is repaired here.
            double[] exact = Studies.Reference(name, response.Observable, response.Order, "exact");
            double tolerance = name == "ion-channel" ? 1e-4 * exact.Max(Math.Abs) : 1e-9;
            Check.Close(exact, response.Exact, tolerance);
            Check.Close(Studies.Reference(name, response), response.Expected, tolerance);
        }
    }

    [Fact]
    public void MatchesThePapersClosedFormsForTheStep()
    {
        double q = Math.Sqrt(101), s = Math.Sqrt(1.01);
        double Second(double t) => Math.Exp(-1.1 * t) / 81608 * (q * (100 - 909 * t) * Math.Sinh(s * t) + 9191 * t * Math.Cosh(s * t));
        double Third(double t) => Math.Exp(-(s + 1.1) * t) / 197817792 * (
            -303 * t * ((1819 * q + 18281) * t - 4 * (507 * q + 5093)) - 4121204 * Math.Exp((s + 1.1) * t)
            + Math.Exp(2 * s * t) * (303 * t * ((1819 * q - 18281) * t - 2028 * q + 20372) + 21302 * q + 2060602) - 21302 * q + 2060602);
        var result = Simulation.Solve(Studies.Step);
        Check.Close(result.Times.Select(Second), result.GetResponse("X", Estimator.Exact, 2).Values, 1e-12);
        Check.Close(result.Times.Select(Third), result.GetResponse("X", Estimator.Exact, 3).Values, 1e-12);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(1e6)]
    [InlineData(1e12)]
    public void AFastPairActsAsOneState(double fast)
    {
        // b and c exchange ever faster. In the limit a ⇌ {b, c} is a two-state system with rates 2 and 1.
        var lumped = new Network(["a", "bc"], [new("a", "bc", 2, 1)]);
        var stiff = new Network(["a", "b", "c"], [new("a", "b", 2, 2), new("b", "c", fast, fast)]);
        var (protocol, run) = (Protocol.FromFormula("sin(3*t) + step(t - 1.01)"), new RunSettings { End = 2, Order = 4 });
        var limit = Simulation.Solve(new Study(lumped, [0, 1], protocol, [], run)).Responses;
        var actual = Simulation.Solve(new Study(stiff, [0, 1, 1], protocol, [], run)).Responses;
        double miss = limit.Zip(actual).Max(pair => pair.First.Values.Zip(pair.Second.Values).Max(values => Math.Abs(values.First - values.Second)));
        Assert.InRange(miss, fast > 1e9 ? 0 : 1e-3 / fast, 1 / fast + 1e-10);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(7)]
    public void ALargeNetworkEndsInTheStaticResponse(double decades)
    {
        // After a step the system settles to π·exp(εV), whose expansion gives the cumulants of V.
        var random = new Random(8);
        var network = RandomNetworks.Build(300, RandomNetworks.Regular(300, 8, random), random, decades);
        var study = RandomNetworks.StudyOf(network, random, "1", new RunSettings { End = 120, Intervals = 10 });
        double mean = study.System.Observables[0].Mean;
        double Central(int n) => network.Equilibrium.Zip(study.Potential, (p, v) => p * Math.Pow(v - mean, n)).Sum();
        Check.Close([Central(2), Central(3) / 2, (Central(4) - 3 * Central(2) * Central(2)) / 6], Simulation.Solve(study).Responses.Select(response => response.Values[^1]), 1e-11);
    }

    [Fact]
    public void WhatVanishesBySymmetryIsZero()
    {
        var study = new Study(new Network(["a", "b"], [new("a", "b", 0.7, 0.7)]), [-1, 1], Protocol.FromFormula("sin(t)"), [], new RunSettings { End = 3, Order = 4, Samples = 1 });
        Assert.All(study.Run().Responses, response => Assert.Equal(response.Order % 2 == 0, response.Exact.Concat(response.Expected).All(value => value == 0)));
    }

    [Fact]
    public void LikelySlipsAreWarnedOf()
    {
        var study = new Study(new Network(["a", "b"], [new("a", "b", 1, 1, Split: 80)]), [0, 0], Protocol.Step, [], new RunSettings { End = 1 });
        Assert.Collection(Simulation.Solve(study).Warnings, first => Assert.Contains("Nothing is driven", first), second => Assert.Contains("a → b is 80", second));
    }

    [Fact]
    public void ResolvesTheResponseOfAVeryRareState()
    {
        var network = new Network(["a", "b"], [new("a", "b", 1e-19, 1, Split: 1)]);
        var result = Simulation.Solve(new Study(network, [0, 1], Protocol.Step, [], new RunSettings { End = 30, Intervals = 3 }));
        Assert.All(result.Responses, response => Check.Close(result.Times.Select(t => (1 - Math.Exp(-t)) / Series.Factorial(response.Order)), response.Values.Select(value => value * 1e19), 1e-9));
    }

    [Theory]
    [InlineData(2)]
    [InlineData(4)]
    public void BiasFallsWithThePowerOfTheAccuracyAtEveryOrder(int accuracy)
    {
        double[] Biases(double epsilon) => [.. Studies.Sine.Where(run => run with { Order = 8, Accuracy = accuracy, Epsilon = epsilon, Samples = 1, Intervals = 10 })
            .Run().Responses.Skip(1).Select(response => response.Expected.Zip(response.Exact, (a, b) => Math.Abs(a - b)).Max())];
        Assert.All(Biases(0.2).Zip(Biases(0.1)), pair => Assert.Equal(accuracy, Math.Log2(pair.First / pair.Second), 0.2));
    }

    [Fact]
    public void TheFixedStepChainMatchesItsClosedForm()
    {
        // p ← p + Δt·(e^ε·(1 − p) − p), so that χ₁ = (1 − (1 − 2Δt)^steps) / 4.
        var study = new Study(new Network(["a", "b"], [new("a", "b", 1, 1, 1)]), [0, 1], Protocol.Step, [], new RunSettings { End = 2, Intervals = 5 });
        Check.Close(Enumerable.Range(0, 6).Select(i => (1 - Math.Pow(0.6, 2 * i)) / 4), new ExactSolver(study.PoseExactProblem(), default).Responses(0.2)[0, 1], 1e-14);
    }

    [Fact]
    public void WithoutTimeTheColumnsStayEmptyAndSayWhy()
    {
        var study = Studies.Step.Where(run => run with { TimeStep = 1e-6, Order = 12 });
        var exact = ExactValues.Within(TimeSpan.Zero, study.PoseExactProblem, study.Plan);
        Assert.Null(exact.Expected);
        Assert.Contains("exact solver needs more", exact.WhyMissing);
    }
}
