using FastTrr.Diagnostics;
using FastTrr.Diagnostics.Estimates;
using FastTrr.Estimation;
using FastTrr.Exact;
using FastTrr.Input;
using FastTrr.Results;
using FastTrr.Running;

namespace FastTrr;

/// <summary>Runs, solves and merges studies.</summary>
public static class Simulation
{
    /// <summary>
    /// Simulates a study and estimates its responses. The same study gives the same bits on any number of threads.
    /// </summary>
    /// <param name="study">What to run.</param>
    /// <param name="options">How to use the machine.</param>
    /// <param name="cancellation">
    /// Stops the run early. The result then covers the samples so far, and is marked as partial.
    /// </param>
    /// <exception cref="InputException">The study cannot be simulated, or an option is out of range.</exception>
    /// <exception cref="OperationCanceledException">The run was stopped before it had any samples.</exception>
    public static Result Run(Study study, RunOptions? options = null, CancellationToken cancellation = default)
    {
        var runner = new Runner(study, options ?? new RunOptions());
        var state = runner.Continue(runner.Start(), cancellation);
        if (state.Totals.Samples == 0)
        {
            throw new OperationCanceledException(cancellation);
        }

        return Report(state, cancellation);
    }

    /// <summary>
    /// Solves the master equation for the true responses, under the estimator <see cref="Estimator.Exact"/>.
    /// </summary>
    /// <exception cref="InputException">The system is beyond the solver.</exception>
    /// <exception cref="OperationCanceledException">The solver was stopped.</exception>
    public static Result Solve(Study study, CancellationToken cancellation = default) =>
        Solve(study, reportShareDone: null, cancellation);

    internal static Result Solve(Study study, Action<double>? reportShareDone, CancellationToken cancellation)
    {
        var problem = study.PoseExactProblem() with { ReportShareDone = reportShareDone };
        var curves = new ExactSolver(problem, cancellation).Responses();
        var run = study.Settings;
        double[] noErrors = Array.ConvertAll(run.Times, _ => double.NaN);
        List<Response> responses = [];
        foreach (var (index, observable) in study.System.Observables.Index())
        {
            for (int order = 1; order <= run.Order; order++)
            {
                double[] curve = curves[index, order];
                responses.Add(new Response(observable.Name, Estimator.Exact, order, curve, noErrors)
                {
                    Exact = curve,
                    Expected = curve,
                    Epsilon = run.Epsilon,
                });
            }
        }

        return new Result(run.Times, responses, moments: [])
        {
            Study = study,
            Warnings = Finding.Warnings(study.Check()),
        };
    }

    /// <summary>Pools runs of one study that have different seeds, or shards of one run.</summary>
    /// <exception cref="InputException">
    /// The studies differ, the samples overlap, or a result is not from a run.
    /// </exception>
    public static Result Merge(IEnumerable<Result> results) => Report(Pooling.Merge(results.Select(SourceOf)));

    /// <summary>Turns a state into curves. Exact values are added if they are cheap.</summary>
    internal static Result Report(RunState state, CancellationToken cancellation = default)
    {
        var study = state.Study;
        var budget = SolverBudget.After(state.Seconds);
        return Report(state, study.Plan, ExactValues.Within(budget, study.PoseExactProblem, study.Plan, cancellation));
    }

    internal static Result Report(RunState state, EstimationPlan plan, ExactValues exact)
    {
        var run = state.Study.Settings;
        var census = new EventCensus(plan, state.Totals, state.Study.Drive.Onset);
        var builder = new ResultBuilder(plan, state.Totals, exact, census) { Epsilon = run.Epsilon };
        var responses = builder.Responses();
        Finding[] findings =
        [
            .. Checks.OfRun(state),
            .. Checks.OfEstimates(new EstimateSet(plan, state.Totals, responses, exact, BiasRemedy(run))),
        ];
        return new Result(plan.Times, responses, builder.Moments())
        {
            Study = state.Study,
            State = state,
            IsPartial = state.Gaps().Any(),
            WhyNotExact = exact.WhyMissing,
            Warnings = Finding.Warnings(findings),
            Advice = Finding.Advice(findings),
        };
    }

    internal static string BiasRemedy(RunSettings run) => run.Accuracy == 2
        ? "Set accuracy to 4, lower epsilon, or use path_weight."
        : "Lower epsilon, or use path_weight.";

    private static (string Name, RunState State) SourceOf(Result result, int index)
    {
        string name = $"result {index + 1}";
        if (result.State is null)
        {
            throw InputException.Because($"{name} is not from a run, or was read without its checkpoint");
        }

        return (name, result.State);
    }
}
