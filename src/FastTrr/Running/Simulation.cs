using FastTrr.Diagnostics;
using FastTrr.Estimation;
using FastTrr.Exact;
using FastTrr.Results;
using FastTrr.Running;
using static System.FormattableString;

namespace FastTrr;

/// <summary>Runs, solves and merges studies.</summary>
public static class Simulation
{
    /// <summary>Simulates a study and estimates its responses. The same study gives the same bits on any number of threads.</summary>
    /// <param name="study">What to run.</param>
    /// <param name="options">How to use the machine.</param>
    /// <param name="cancellation">Stops the run early. The result then covers the samples so far, and is marked as partial.</param>
    /// <exception cref="InputException">The study cannot be simulated, or an option is out of range.</exception>
    /// <exception cref="OperationCanceledException">The run was stopped before it had any samples.</exception>
    public static Result Run(Study study, RunOptions? options = null, CancellationToken cancellation = default)
    {
        var runner = new Runner(study, options ?? new RunOptions());
        var state = runner.Continue(runner.Start(), cancellation);
        return state.Totals.Samples > 0 ? Report(state, cancellation) : throw new OperationCanceledException(cancellation);
    }

    /// <summary>Solves the master equation for the true responses, under the estimator <see cref="Estimator.Exact"/>.</summary>
    /// <exception cref="InputException">The network is beyond the solver.</exception>
    /// <exception cref="OperationCanceledException">The solver was stopped.</exception>
    public static Result Solve(Study study, CancellationToken cancellation = default)
    {
        var curves = new ExactSolver(study.PoseExactProblem(), cancellation).Responses();
        var responses = study.System.Observables.SelectMany((observable, index) => Enumerable.Range(1, study.Settings.Order).Select(order =>
            new Response(observable.Name, Estimator.Exact, order, curves[index, order], Array.ConvertAll(curves[index, order], _ => double.NaN))
            {
                Exact = curves[index, order],
                Expected = curves[index, order],
                Epsilon = study.Settings.Epsilon,
            }));
        return new Result(study.Settings.Times, [.. responses], []) { Study = study, Warnings = [.. study.Check().Select(finding => finding.ToString())] };
    }

    /// <summary>Pools runs of one study that have different seeds, or shards of one run.</summary>
    /// <exception cref="InputException">The studies differ, the samples overlap, or a result is not from a run.</exception>
    public static Result Merge(IEnumerable<Result> results) => Report(Pooling.Merge(results.Select((result, i) =>
        ($"result {i + 1}", result.State ?? throw InputException.Because($"result {i + 1} is not from a run, or was read without its checkpoint")))));

    /// <summary>Turns a state into curves. The exact solver gets a second, or a tenth of the time spent sampling.</summary>
    internal static Result Report(RunState state, CancellationToken cancellation = default)
    {
        var plan = state.Study.Plan;
        return Report(state, plan, ExactValues.Within(TimeSpan.FromSeconds(Math.Clamp(state.Seconds / 10, 1, 1e6)), state.Study.PoseExactProblem, plan, cancellation));
    }

    internal static Result Report(RunState state, EstimationPlan plan, ExactValues exact)
    {
        var run = state.Study.Settings;
        var builder = new ResultBuilder(plan, state.Totals, exact) { Epsilon = run.Epsilon };
        var diagnosis = new Diagnosis(plan, state.Totals, exact)
        {
            Remedy = run.Accuracy == 2 ? "Set accuracy to 4, lower epsilon, or use path_weight." : "Lower epsilon, or use path_weight.",
        };
        var responses = builder.Responses();
        return new Result(plan.Times, responses, builder.Moments())
        {
            Study = state.Study,
            State = state,
            IsPartial = state.Gaps().Any(),
            WhyNotExact = exact.WhyMissing,
            Warnings = [.. state.Study.Check().Select(finding => finding.ToString()), .. Remarks(state), .. diagnosis.Warnings(responses)],
        };
    }

    private static IEnumerable<string> Remarks(RunState state)
    {
        var (study, run) = (state.Study, state.Study.Settings);
        if (state.Parts is [{ IsFinished: true, TargetMet: false }] && run.TargetError is { } target)
        {
            yield return Invariant($"The run reached its cap of {run.Samples:N0} samples before its target error of {target}. To add samples, run another seed and merge the two.");
        }

        foreach (var finding in study.System.CheckRun(study, state.Totals))
        {
            yield return finding.ToString();
        }
    }
}
