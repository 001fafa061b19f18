using System.Globalization;
using FastTrr.Estimation;

namespace FastTrr.Exact;

/// <summary>As much of a study's exact solution as could be found in the time allowed.</summary>
/// <param name="Responses">The true χₙ.</param>
/// <param name="Unbiased">The same at the study's time step, if it has one: the estimators' limit as ε → 0.</param>
/// <param name="Expected">The accumulator's means as N → ∞.</param>
/// <param name="WhyMissing">Why some of them are null.</param>
internal sealed record ExactValues(ResponseCurves? Responses = null, ResponseCurves? Unbiased = null, double[]? Expected = null, string? WhyMissing = null)
{
    /// <summary>Returns once the budget is spent, whatever the solver is doing at that moment.</summary>
    public static ExactValues Within(TimeSpan budget, Func<ExactProblem> pose, EstimationPlan plan, CancellationToken cancellation = default)
    {
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        var (found, token) = (new ExactValues(), stop.Token);
        void Solve()
        {
            var problem = pose();
            var solver = new ExactSolver(problem, token);
            var responses = solver.Responses();
            found = new ExactValues(responses);
            var unbiased = problem.Settings.TimeStep is null ? responses : solver.Responses(problem.Settings.TimeStep);
            found = new ExactValues(responses, unbiased);
            found = new ExactValues(responses, unbiased, solver.Expected(plan, unbiased));
        }

        try
        {
            Task.Factory.StartNew(Solve, token, TaskCreationOptions.LongRunning, TaskScheduler.Default).WaitAsync(budget, token).GetAwaiter().GetResult();
            return found;
        }
        catch (Exception exception) when (exception is TimeoutException or OperationCanceledException or InputException or OutOfMemoryException)
        {
            stop.Cancel();
            return found with
            {
                WhyMissing = exception switch
                {
                    TimeoutException => string.Create(CultureInfo.InvariantCulture, $"the exact solver needs more than the {budget.TotalSeconds:0.#} s that it may add to this run"),
                    InputException => exception.Message,
                    OutOfMemoryException => "the exact solver ran out of memory",
                    _ => "the run was interrupted",
                },
            };
        }
    }
}
