using FastTrr.Exact;

namespace FastTrr.Tests.Exact;

/// <summary>The laws by which the drive changes a rate, on one link between two states.</summary>
public class RateLawTests
{
    private const double W = 2;

    [Theory]
    [InlineData(false, 0.3)]
    [InlineData(true, 0.3)]
    [InlineData(true, 0.5)]
    [InlineData(true, 1e-20)]
    public void ARatesSeriesAddsUpToTheRate(bool isGlauber, double rate)
    {
        const double Push = 0.05;
        var equation = TwoStates(isGlauber ? new GlauberLaw() : RateLaw.Exponential, rate);

        double sum = equation.RateSeries(edge: 0, order: 12).Select((term, n) => term * Math.Pow(Push, n)).Sum();

        Assert.Equal(1, sum / equation.Rate(edge: 0, Push), tolerance: 1e-14);
    }

    [Fact]
    public void AFreeSpinRelaxesAtRateOneInEveryOrder()
    {
        var run = new RunSettings { End = 3, Order = 3 };
        var problem = new ExactProblem(TwoStates(new GlauberLaw(), rate: 0.5), Studies.Step.Drive, run);

        var responses = new ExactSolver(problem, CancellationToken.None).Responses();

        // ⟨s⟩ = (1 − exp(−t)) tanh ε.
        Check.Close(run.Times.Select(t => 1 - Math.Exp(-t)), responses[observable: 0, order: 1], 1e-12);
        Check.Close(run.Times.Select(t => (Math.Exp(-t) - 1) / 3), responses[observable: 0, order: 3], 1e-12);
    }

    private static MasterEquation TwoStates(RateLaw law, double rate)
    {
        double back = 1 - rate;
        Link[] links = [new(From: 0, To: 1, rate, back)];
        return new MasterEquation
        {
            Equilibrium = [back, rate],
            Links = links,
            Edges = [new(Target: 1, rate, Tilt: back * W, W), new(Target: 0, back, Tilt: -rate * W, -W)],
            Outgoing = new Adjacency(states: 2, links),
            Observables = [[-1, 1]],
            Law = law,
        };
    }
}
