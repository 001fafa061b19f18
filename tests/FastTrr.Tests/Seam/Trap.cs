using FastTrr.Estimation;
using FastTrr.Exact;
using FastTrr.Input;
using FastTrr.IO.Studies;
using FastTrr.IO.Toml;
using FastTrr.Simd;
using FastTrr.Statistics;
using FastTrr.Systems;
using MathNet.Numerics.Distributions;

namespace FastTrr.Tests.Seam;

/// <summary>
/// A whole kind of system that the library has never heard of: a particle in a trap, pushed by a constant force.
/// With V = O = x and β = γ = 1, S′ = x(t) − x(0), χ₁ = (1 − e^(−kt)) / k, and every higher order is zero.
/// </summary>
internal sealed record Trap(double Stiffness) : ISystem
{
    public string Description => "a trap";

    public IReadOnlyList<ObservableSummary> Observables => [new("x", Mean: 0, Spread: 1 / Math.Sqrt(Stiffness))];

    public bool CentresByDefault => true;

    public double QuickestTime => 1 / Stiffness;

    public void Validate(Study study)
    {
        Require.Positive("system.stiffness", Stiffness);
        if (study.Settings.Estimators.Contains(Estimator.PathWeight))
        {
            throw InputException.At("run.estimators", $"a trap has no path weights");
        }
    }

    public int CountGauges(RunSettings settings) => 0;

    public ICompiledSystem Compile(Study study) => new Walker(study, Stiffness);

    public ExactProblem PoseExactProblem(Study study) =>
        throw InputException.Because($"a line has no end of states");

    public IEnumerable<Passage> Explain(Study study) => [new($"The stiffness is {Passage.Cell(Stiffness)}.")];

    public IEnumerable<Finding> CheckStudy(Study study) => Stiffness > 100 ? [new("The trap is very stiff.")] : [];

    public IEnumerable<Finding> CheckRun(Study study, Welford totals) => [];

    public void Compare(ISystem other, Differences differences) =>
        differences.Compare("system.stiffness", Stiffness, ((Trap)other).Stiffness);

    private sealed class Walker(Study study, double stiffness) : ICompiledSystem, IBlockSampler, IPathTracer
    {
        private readonly EstimationPlan plan = study.Plan;
        private long tracedSamples;

        public SampleCost Cost => new(Work: 10 * plan.Times.Length, Events: plan.Times.Length, Lanes: 1);

        public IReadOnlyList<string> Columns => [PathColumns.Potential, PathColumns.Entropy, "x"];

        public IBlockSampler CreateSampler(int vectorWidth) => this;

        public IPathTracer CreateTracer(int vectorWidth, PathRequest request) => this;

        public void Sample(long block, long samples, BlockAverages averages, CancellationToken cancellation)
        {
            double[][] walks = Walks(block, samples);
            for (int setup = 0; setup < plan.Epsilons.Count; setup++)
            {
                double[][] paths = [.. walks.Select(walk => Pushed(walk, setup))];
                for (int power = 0; power < plan.Powers; power++)
                {
                    double Moment(int time) => paths.Average(x => Math.Pow(x[time] - x[0], power) * x[time]);
                    double[] curve = [.. Enumerable.Range(0, plan.Times.Length).Select(Moment)];
                    curve.CopyTo(averages.Moment(channel: 0, setup, power));
                }
            }
        }

        public void Trace(long block, long samples, Action<TracedPath> receive, CancellationToken cancellation)
        {
            foreach (double[] walk in Walks(block, samples))
            {
                for (int setup = 0; setup < plan.Epsilons.Count; setup++)
                {
                    double[] x = Pushed(walk, setup);
                    double[] entropy = [.. x.Select(position => position - x[0])];
                    receive(new TracedPath(setup, tracedSamples, plan.Times, [x, entropy, x]));
                }

                tracedSamples++;
            }
        }

        private double[] Pushed(double[] walk, int setup)
        {
            double Shift(double time) => plan.Epsilons[setup] * (1 - Math.Exp(-stiffness * time)) / stiffness;
            return [.. walk.Zip(plan.Times, (x, time) => x + Shift(time))];
        }

        private double[][] Walks(long block, long samples)
        {
            var random = new Random((int)SplitMix.Hash(study.Settings.Seed, (ulong)block));
            double memory = Math.Exp(-stiffness * plan.Times[1]);
            double stepSpread = Math.Sqrt((1 - memory * memory) / stiffness);
            double[][] walks = new double[samples][];
            for (int sample = 0; sample < samples; sample++)
            {
                walks[sample] = new double[plan.Times.Length];
                walks[sample][0] = Normal.Sample(random, 0, 1 / Math.Sqrt(stiffness));
                for (int time = 1; time < plan.Times.Length; time++)
                {
                    walks[sample][time] = Normal.Sample(random, memory * walks[sample][time - 1], stepSpread);
                }
            }

            return walks;
        }
    }
}

internal sealed class TrapFormat : IKindFormat
{
    public string Kind => "trap";

    public IReadOnlyList<string> PerturbationKeys => [];

    public bool Describes(ISystem system) => system is Trap;

    public ISystem Read(GivenSystem given, Document document) =>
        new Trap(new KeySet(given.System, "kind", "stiffness").Required("stiffness").AsNumber());

    public WrittenSystem Write(ISystem system) =>
        new(Section.Of(("stiffness", ((Trap)system).Stiffness)), Perturbation: [], Observables: []);
}
