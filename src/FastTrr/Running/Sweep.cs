using FastTrr.Diagnostics.Runs;
using FastTrr.Exact;
using FastTrr.Input;
using FastTrr.Results;
using FastTrr.Simd;

namespace FastTrr.Running;

/// <summary>Runs a study at every combination of some couplings, values of ε and numbers of samples.</summary>
internal sealed class Sweep
{
    /// <summary>Bias is half of what a sweep is for, so the solver gets longer than in a run.</summary>
    private static readonly TimeSpan SolverBudget = TimeSpan.FromMinutes(1);

    /// <summary>The studies, grouped by ε. Those of one group share their exact values.</summary>
    private readonly Study[][] groups;
    private readonly RunOptions options;

    /// <summary>Checks every combination before any is run.</summary>
    public Sweep(
        Study study,
        IReadOnlyList<Coupling> couplings,
        IReadOnlyList<double> epsilons,
        IReadOnlyList<long> samples,
        RunOptions options)
    {
        Study[] GroupAt(double epsilon) =>
        [..
            from coupling in couplings
            from count in samples
            select Variant(study, coupling, epsilon, count)
        ];

        this.options = options;
        groups = [.. epsilons.Select(GroupAt)];
        Costliest = groups.Select(group => new Runner(group[0], options)).MaxBy(runner => runner.Compiled.Cost.Work)!;
    }

    public Runner Costliest { get; }

    /// <summary>Of all the runs together.</summary>
    public double Samples => groups.Sum(group => group.Sum(study => (double)study.Settings.Samples));

    /// <summary>Why biases are missing, once the sweep has run.</summary>
    public string? WhyNotExact { get; private set; }

    /// <summary>
    /// The exponent of a power law in x, fitted with a separate prefactor for each value of what else varies.
    /// NaN if x does not vary.
    /// </summary>
    public static double Slope(
        IEnumerable<SweepPoint> points,
        Func<SweepPoint, double> x,
        Func<SweepPoint, double> y,
        Func<SweepPoint, double> other)
    {
        // Equal values of x leave a variance of rounding alone, far below this.
        const double Rounding = 1e-20;
        double variance = 0;
        double covariance = 0;
        foreach (var line in points.Where(point => y(point) > 0).GroupBy(other))
        {
            double centre = line.Average(point => Math.Log(x(point)));
            foreach (var point in line)
            {
                double logX = Math.Log(x(point)) - centre;
                variance += logX * logX;
                covariance += logX * Math.Log(y(point));
            }
        }

        return variance > Rounding ? covariance / variance : double.NaN;
    }

    /// <summary>If it is cancelled, the points of the runs that were finished.</summary>
    public List<SweepPoint> Run(double skipUntil, CancellationToken cancellation)
    {
        List<SweepPoint> points = [];
        long earlierSamples = 0;
        var progress = new ProgressRelay(samples => options.Progress?.Report(earlierSamples + samples));
        foreach (var group in groups)
        {
            // Once the solver has failed, it is not tried again.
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

                points.AddRange(PointsOf(state, exact, skipUntil));
                WhyNotExact ??= exact.WhyMissing;
                earlierSamples += study.Settings.Samples;
            }
        }

        return points;
    }

    /// <summary>What the points that it returned lack.</summary>
    public IEnumerable<Finding> Check(IEnumerable<SweepPoint> points, bool wasInterrupted)
    {
        bool lacksErrors = points.Any(point => double.IsNaN(point.StandardError));
        return new SweepGaps().Check(new SweepOutcome(WhyNotExact, lacksErrors, wasInterrupted));
    }

    /// <summary>Each gets a seed of its own, so that the points are independent.</summary>
    private static Study Variant(Study study, Coupling coupling, double epsilon, long samples)
    {
        ulong epsilonBits = BitConverter.DoubleToUInt64Bits(epsilon);
        return study.With(study.Settings with
        {
            Coupling = coupling,
            Epsilon = epsilon,
            Samples = samples,
            Seed = SplitMix.Hash(study.Settings.Seed, (ulong)coupling, epsilonBits, (ulong)samples),
            TargetError = null,
        });
    }

    private static IEnumerable<SweepPoint> PointsOf(RunState state, ExactValues exact, double skipUntil)
    {
        var run = state.Study.Settings;
        var plan = state.Study.Plan;
        var census = new EventCensus(plan, state.Totals, state.Study.Drive.Onset);
        var responses = new ResultBuilder(plan, state.Totals, exact, census) { Epsilon = run.Epsilon }.Responses();
        return responses.Select(response => SweepPoint.Of(response, plan.Times, run.Coupling, skipUntil));
    }
}
