using FastTrr.Estimation;

namespace FastTrr.Exact;

/// <summary>As much of a study's exact solution as could be found in the time allowed.</summary>
/// <param name="Responses">The true χₙ.</param>
/// <param name="Unbiased">The same at the study's time step, if it has one: the estimators' limit as ε → 0.</param>
/// <param name="Expected">The accumulator's means as N → ∞.</param>
/// <param name="WhyMissing">Why some of them are null.</param>
internal sealed record ExactValues(
    ResponseCurves? Responses = null,
    ResponseCurves? Unbiased = null,
    double[]? Expected = null,
    string? WhyMissing = null)
{
    /// <summary>At this share in a trial of seconds, the whole takes hours at most.</summary>
    private const double PromisingShare = 1e-4;

    /// <summary>Solves for as long as a <see cref="SolverBudget"/> allows.</summary>
    public static ExactValues Within(
        TimeSpan budget,
        Func<ExactProblem> pose,
        EstimationPlan plan,
        CancellationToken cancellation = default)
    {
        var found = new ExactValues();

        // Each part is handed over as soon as it is known, since the time may run out before the next.
        void Solve(CancellationToken token)
        {
            var problem = pose();
            var solver = new ExactSolver(problem, token);
            var responses = solver.Responses();
            found = new ExactValues(responses);

            double? timeStep = problem.Settings.TimeStep;
            var unbiased = timeStep is null ? responses : solver.Responses(timeStep);
            found = new ExactValues(responses, unbiased);

            double[] expected = solver.Expected(plan, unbiased);
            found = new ExactValues(responses, unbiased, expected);
        }

        string? whyMissing = SolverBudget.Try(budget, Solve, cancellation);
        return found with { WhyMissing = whyMissing };
    }

    /// <summary>Whether the solver finds the responses in a trial, or is well on its way when the time is up.</summary>
    public static bool IsWithinReach(TimeSpan trial, Func<ExactProblem> pose)
    {
        using var stop = new CancellationTokenSource(trial);
        double shareDone = 0;
        try
        {
            var problem = pose() with { ReportShareDone = share => shareDone = share };
            new ExactSolver(problem, stop.Token).Responses();
            return true;
        }
        catch (OperationCanceledException)
        {
            return shareDone > PromisingShare;
        }
        catch (Exception fault) when (fault is InputException or OutOfMemoryException)
        {
            return false;
        }
    }
}
