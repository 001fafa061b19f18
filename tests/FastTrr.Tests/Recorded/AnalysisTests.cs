using FastTrr.Estimation;
using FastTrr.Simd;
using FastTrr.Systems.Jump;
using FastTrr.Systems.Jump.Paths;

namespace FastTrr.Tests.Recorded;

public class AnalysisTests
{
    private static readonly double[] Times = [.. Enumerable.Range(0, 11).Select(i => 0.2 * i)];

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void RecoversTheResponsesOfAHarmonicTrap(bool sharedNoise)
    {
        const double E = 0.2;
        var result = Analysis.Analyze(Times, ((int[])[-2, -1, 0, 1, 2]).Select(k => Trap(k * E, 200_000, sharedNoise ? 1 : 10 + k)), Protocol.Step, new AnalysisSettings { Order = 3 });
        Assert.Equal(6, result.Responses.Count);
        Assert.DoesNotContain(result.Warnings, warning => !warning.Contains("bias"));

        // What the stencils make of the exact moments, which are Gaussian averages, is what the estimates tend to.
        var plan = new EstimationPlan([new ObservableSummary("x2", 1, 1)], Times, [-2 * E, -E, 0, E, 2 * E], [Estimator.Trr, Estimator.Conventional], 3, 2);
        var (limit, expected) = (new BlockAverages(plan), new double[plan.Length]);
        for (int i = 0; i < 5 * 4; i++)
        {
            Times.Select(t => TrapMoment(plan.Epsilons[i / 4], i % 4, t)).ToArray().CopyTo(limit.Moment(0, i / 4, i % 4));
        }

        plan.Evaluate(limit, expected);
        Assert.All(result.Responses, (response, r) =>
        {
            // ⟨x²⟩ = 1 − ε/(1 + ε)·(1 − exp(−2t − 2εt)), expanded in ε.
            double Taylor(double t) => Math.Pow(-1, response.Order) * (1 - Math.Exp(-2 * t) * Enumerable.Range(0, response.Order).Sum(j => Math.Pow(2 * t, j) / Series.Factorial(j)));
            Check.Agrees(response, expected[plan.Response(new CurveKey(0, r))], response.Order switch { 1 => 0.02, 2 => 0.15, _ => 0.8 } / (sharedNoise && response.Order > 1 ? 3 : 1));
            Check.Close(Times.Select(Taylor), expected[plan.Response(new CurveKey(0, r))], response.Order * response.Order * E * E * 1.5);
        });
    }

    [Theory]
    [InlineData(-1, 1)]
    [InlineData(1, 2)]
    [InlineData(1, 4000)]
    public void AWrongSignOrTemperatureIsNoticed(double sign, double beta)
    {
        var result = Analysis.Analyze(Times, ((int[])[-1, 0, 1]).Select(k => Trap(0.2 * k, 20_000, 10 + k, sign)), Protocol.Step, new AnalysisSettings { Beta = beta });
        Assert.Contains(result.Warnings, warning => warning.Contains("⟨exp(−εS′)⟩") && warning.Contains("sign of V"));
    }

    [Fact]
    public void AProtocolThatWasNotAppliedIsNoticed()
    {
        var result = Analysis.Analyze(Times, [Trap(-0.1, 20_000, 1), Trap(0.1, 20_000, 1)], Protocol.FromFormula("step(0.4 - t)"));
        Assert.Contains(result.Warnings, warning => warning.Contains("The estimators disagree"));
    }

    [Fact]
    public void AnOrderThatCannotBeGivenIsAWarning() =>
        Assert.Contains(Analysis.Analyze(Times, [Trap(0, 100, 1)], Protocol.Step, new AnalysisSettings { Order = 2 }).Warnings, warning => warning.StartsWith("For trr χ₂", StringComparison.Ordinal));

    [Fact]
    public void DifferentStartsAndCoarseSamplingAreNoticed()
    {
        Assert.Contains(Analysis.Analyze(Times, [Trap(0, 5000, 1), Trap(0.1, 5000, 2, startVariance: 1.3)], Protocol.Step).Warnings, warning => warning.Contains("different distributions"));
        Assert.Contains(Analysis.Analyze(Times, [Trap(0, 100, 1)], Protocol.FromFormula("sin(5*t)")).Warnings, warning => warning.Contains("too coarse"));
        Assert.Contains(Analysis.Analyze(Times, [Trap(0, 100, 1)], Protocol.FromFormula("step(t - 0.5)")).Warnings, warning => warning.Contains("too coarse"));
        Assert.Empty(Analysis.Analyze(Times, [Trap(0, 100, 1)], Protocol.FromFormula("step(t - 0.6)")).Warnings);
    }

    [Theory]
    [InlineData(new[] { 0.0 }, 1, "For trr χ₂, record at ±ε as well")]
    [InlineData(new[] { -0.1, 0.1 }, 2, "For trr χ₃, record at ε = 0 as well")]
    [InlineData(new[] { -0.1, 0, 0.1 }, 3, "For trr χ₄, record at ε = 0.2 and -0.2")]
    public void GivesEveryOrderThatTheSetupsSupport(double[] epsilons, int highest, string advice)
    {
        var result = Analysis.Analyze(Times, epsilons.Select(epsilon => Trap(epsilon, 100, 1)), Protocol.Step);
        Assert.Equal(highest, result.Responses.Where(response => response.Estimator == Estimator.Trr).Max(response => response.Order));
        Assert.Contains(result.Advice, line => line.StartsWith(advice, StringComparison.Ordinal));
    }

    [Fact]
    public void SetupsMayBeUnevenAndOfDifferentSizes()
    {
        var result = Analysis.Analyze(Times, [Trap(-0.07, 300_000, 1), Trap(0.02, 100_000, 1), Trap(0.1, 200_000, 3)], Protocol.Step, new AnalysisSettings { Order = 2, Estimators = [Estimator.Trr] });
        Check.Agrees(result.Responses[0], [.. Times.Select(t => Math.Exp(-2 * t) - 1)], 0.02, slack: 0.005);
        Check.Agrees(result.Responses[1], [.. Times.Select(t => 1 - Math.Exp(-2 * t) * (1 + 2 * t))], 0.1, slack: 0.03);
        Assert.Equal([300_000, 100_000, 200_000], result.Moments.Where(moment => moment.Power == 0).Select(moment => moment.Samples));
    }

    [Fact]
    public void WindowsOfOneTraceGiveHonestErrorBars()
    {
        double[] times = [.. Enumerable.Range(0, 40_001).Select(i => 0.05 * i)];
        var runs = Enumerable.Range(0, 200).Select(seed => Analysis.Analyze(times, [Trap(0, 1, seed, times: times)], Protocol.Step, new AnalysisSettings { Window = 2, Intervals = 4 })).ToList();
        double coverage = runs.Average(run => Enumerable.Range(1, 4).Average(i =>
            Math.Abs(run.Responses[0].Values[i] - (Math.Exp(-2 * run.Times[i]) - 1)) <= 1.96 * run.Responses[0].StandardErrors[i] ? 1.0 : 0));
        Assert.InRange(coverage, 0.90, 0.98);
        Assert.All(runs, run => Assert.InRange(Assert.Single(run.Responses).StandardErrors[^1], 0.03, 0.2));
        Assert.InRange(runs.Count(run => run.Warnings.Count > 0), 0, 5);
    }

    [Fact]
    public void ATraceShorterThanItsMemoryIsNoticed()
    {
        double[] times = [.. Enumerable.Range(0, 20_001).Select(i => 1e-4 * i)];
        var result = Analysis.Analyze(times, [Trap(0, 1, 1, times: times)], Protocol.Step, new AnalysisSettings { Window = 1e-3 });
        Assert.Contains(result.Warnings, warning => warning.Contains("longer trace"));
    }

    [Theory]
    [InlineData(Coupling.Common)]
    [InlineData(Coupling.Independent)]
    public void IntervalsCoverNinetyFivePercent(Coupling coupling)
    {
        var compiled = new CompiledJumps(Studies.Step.Where(run => run with { Order = 2, Intervals = 20, Coupling = coupling }));
        var plan = compiled.Tables.Plan;
        double[][,] x = [.. plan.Epsilons.Select(_ => new double[2000, plan.Times.Length])];
        var sampler = compiled.CreateSampler(VectorWidth.Widest, setup => new PathRecorder(compiled.Tables, everyJump: false, (sample, path) =>
        {
            for (int row = 0; row < plan.Times.Length; row++)
            {
                x[setup][sample % 2000, row] = Studies.Step.Potential[path.FindLast(visit => visit.Row <= row).State];
            }
        }));
        var truth = compiled.Tables.Study.Taking(1).Run().Responses;
        var runs = Enumerable.Range(0, 400).Select(block =>
        {
            sampler.Sample(block, 2000, new BlockAverages(plan), default);
            return Analysis.Analyze(plan.Times, plan.Epsilons.Zip(x, (epsilon, values) => new Recording(epsilon, values)), Protocol.Step, new AnalysisSettings { Order = 2 });
        }).ToList();
        double[] coverage = [.. truth.Select((response, r) => runs.Average(run => Enumerable.Range(1, 20).Average(i =>
            Math.Abs(run.Responses[r].Values[i] - response.Expected[i]) <= 1.96 * run.Responses[r].StandardErrors[i] ? 1.0 : 0)))];
        int alarms = runs.Count(run => run.Warnings.Any(warning => warning.Contains("must be 1") || warning.Contains("different distributions")));
        Console.WriteLine($"Coverage of analyze, {coupling}: {string.Join(' ', coverage.Select(share => share.ToString("P1", null)))}; {alarms} false alarms");
        Assert.All(coverage, share => Assert.InRange(share, 0.92, 0.98));
        Assert.InRange(alarms, 0, 4);
    }

    [Fact]
    public void AnOffsetDoesNotInflateTheErrors()
    {
        var plain = Trap(0, 5000, 1);
        double[,] shifted = (double[,])plain.Observables["x2"].Clone();
        for (int i = 0; i < shifted.Length; i++)
        {
            shifted[i / Times.Length, i % Times.Length] += 1e6;
        }

        var response = Analysis.Analyze(Times, [new Recording(0, plain.Potential, new Dictionary<string, double[,]> { ["x2"] = shifted })], Protocol.Step).Responses[0];
        Check.Agrees(response, [.. Times.Select(t => Math.Exp(-2 * t) - 1)], 0.1);
    }

    [Fact]
    public void ASingleEventIsNotTrusted()
    {
        double[,] x = new double[2000, 2];
        x[7, 1] = 1;
        Assert.Contains(Analysis.Analyze([0, 1], [new Recording(0, x)], Protocol.Step).Warnings, warning => warning.Contains("Few samples"));
    }

    [Fact]
    public void OneTrajectoryHasNoErrorBar()
    {
        var result = Analysis.Analyze(Times, [Trap(-0.1, 1, 1), Trap(0, 500, 1), Trap(0.1, 500, 1)], Protocol.Step);
        Assert.Equal([false, true, true], result.Responses.Take(3).Select(response => double.IsNaN(response.StandardErrors[^1])));
    }

    [Fact]
    public void RefusesArraysThatDoNotFit()
    {
        Check.Refused(() => Analysis.Analyze([0, 1], [Trap(0, 5, 1)], Protocol.Step), "recording 0", "2 columns");
        Check.Refused(() => Analysis.Analyze([0, 1], [new Recording(0, new[,] { { 0, 1 }, { 1, double.NaN } })], Protocol.Step), "recording 0, row 1", "not finite");
        Check.Refused(() => Analysis.Analyze([0, 1], [], Protocol.Step), "observables");
    }

    /// <summary>dx = −k·x dt + √2 dW with k = 1 + ε, stepped exactly. V = −x²/2 and O = x².</summary>
    private static Recording Trap(double epsilon, int count, int seed, double sign = 1, double startVariance = 1, double[] times = null)
    {
        times ??= Times;
        var (random, k, v, o) = (new Random(seed), 1 + epsilon, new double[count, times.Length], new double[count, times.Length]);
        double Normal() => Math.Sqrt(-2 * Math.Log(1 - random.NextDouble())) * Math.Cos(Math.Tau * random.NextDouble());
        double decay = Math.Exp(-k * times[1]);
        for (int i = 0; i < count; i++)
        {
            double x = Math.Sqrt(startVariance) * Normal();
            for (int j = 0; j < times.Length; j++, x = decay * x + Math.Sqrt((1 - decay * decay) / k) * Normal())
            {
                (v[i, j], o[i, j]) = (-sign * x * x / 2, x * x);
            }
        }

        return new Recording(epsilon, v, new Dictionary<string, double[,]> { ["x2"] = o });
    }

    /// <summary>⟨S′^m x²⟩ with S′ = (x₀² − x²)/2, by Wick's theorem for the Gaussian pair x₀ and x.</summary>
    private static double TrapMoment(double epsilon, int m, double t)
    {
        double k = 1 + epsilon, covariance = Math.Exp(-k * t), variance = 1 / k + (1 - 1 / k) * Math.Exp(-2 * k * t);
        double Wick(int a, int b) => a < 0 || b < 0 ? 0 : a + b == 0 ? 1 : a > 0 ? (a - 1) * Wick(a - 2, b) + b * covariance * Wick(a - 1, b - 1) : (b - 1) * variance * Wick(0, b - 2);
        return Enumerable.Range(0, m + 1).Sum(j => Series.Factorial(m) / Series.Factorial(j) / Series.Factorial(m - j) * Math.Pow(-1, j) * Wick(2 * (m - j), 2 * j + 2)) / Math.Pow(2, m);
    }
}
