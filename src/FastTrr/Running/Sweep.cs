using FastTrr.Exact;
using FastTrr.Results;
using FastTrr.Simd;

namespace FastTrr.Running;

/// <summary>Runs a study at every combination of some couplings, values of ε and numbers of samples.</summary>
internal sealed class Sweep
{
    /// <summary>Bias is half of what a sweep is for, so the solver gets longer than in a run.</summary>
    private static readonly TimeSpan SolverBudget = TimeSpan.FromMinutes(1);

    private readonly Study[][] groups;
    private readonly RunOptions options;

    /// <summary>Checks every combination before any is run. Each gets a seed of its own, so that the points are independent.</summary>
    public Sweep(Study study, IReadOnlyList<Coupling> couplings, IReadOnlyList<double> epsilons, IReadOnlyList<long> samples, RunOptions options)
    {
        this.options = options;
        groups = [.. epsilons.Select(epsilon => (Study[])[..
            from coupling in couplings
            from count in samples
            let seed = SplitMix.Hash(study.Settings.Seed, (ulong)coupling, BitConverter.DoubleToUInt64Bits(epsilon), (ulong)count)
            select study.With(study.Settings with { Coupling = coupling, Epsilon = epsilon, Samples = count, Seed = seed, TargetError = null })])];
        Costliest = groups.Select(group => new Runner(group[0], options)).MaxBy(runner => runner.Compiled.Cost.Work)!;
    }

    public Runner Costliest { get; }

    public double Samples => groups.Sum(group => group.Sum(study => (double)study.Settings.Samples));

    /// <summary>Why biases are missing, once the sweep has run.</summary>
    public string? WhyNotExact { get; private set; }

    /// <summary>If it is cancelled, the points of the runs that were finished.</summary>
    public List<SweepPoint> Run(double skipUntil, CancellationToken cancellation)
    {
        List<SweepPoint> points = [];
        var progress = new Cumulative(options.Progress);
        foreach (var group in groups)
        {
            ExactValues? exact = WhyNotExact is null ? null : new ExactValues();
            foreach (var study in group)
            {
                var runner = new Runner(study, options with { Progress = progress });
                var state = runner.Continue(runner.Start(), cancellation);
                exact ??= ExactValues.Within(SolverBudget, study.PoseExactProblem, study.Plan, cancellation);
                if (cancellation.IsCancellationRequested)
                {
                    return points;
                }

                var plan = study.Plan;
                var responses = new ResultBuilder(plan, state.Totals, exact) { Epsilon = study.Settings.Epsilon }.Responses();
                points.AddRange(responses.Select(response => SweepPoint.Of(response, plan.Times, study.Settings.Coupling, skipUntil)));
                WhyNotExact ??= exact.WhyMissing;
                progress.Earlier += study.Settings.Samples;
            }
        }

        return points;
    }

    /// <summary>The exponent of a power law in x, fitted with a separate prefactor for each value of what else varies. NaN if there is none.</summary>
    public static double Slope(IEnumerable<SweepPoint> points, Func<SweepPoint, double> x, Func<SweepPoint, double> y, Func<SweepPoint, double> other)
    {
        var centred = points.Where(point => y(point) > 0).GroupBy(other, point => (X: Math.Log(x(point)), Y: Math.Log(y(point))))
            .SelectMany(line => line.Select(point => (X: point.X - line.Average(p => p.X), point.Y))).ToList();
        double spread = centred.Sum(point => point.X * point.X);
        return spread > 1e-20 ? centred.Sum(point => point.X * point.Y) / spread : double.NaN;
    }

    private sealed class Cumulative(IProgress<long>? inner) : IProgress<long>
    {
        public long Earlier { get; set; }

        public void Report(long value) => inner?.Report(Earlier + value);
    }
}
