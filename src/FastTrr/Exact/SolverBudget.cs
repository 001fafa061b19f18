using static System.FormattableString;

namespace FastTrr.Exact;

/// <summary>Gives a solver a limited time, where its values would only stand beside sampled ones.</summary>
internal static class SolverBudget
{
    /// <summary>A timer cannot wait much longer.</summary>
    private const double MostSeconds = 1e6;

    /// <summary>A second, or a tenth of the time that the samples took.</summary>
    public static TimeSpan After(double samplingSeconds) =>
        TimeSpan.FromSeconds(Math.Clamp(samplingSeconds / 10, 1, MostSeconds));

    /// <summary>Returns once the budget is spent, whatever the solver is doing at that moment.</summary>
    /// <returns>Why it did not finish, or null if it did.</returns>
    public static string? Try(TimeSpan budget, Action<CancellationToken> solve, CancellationToken cancellation)
    {
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        var token = stop.Token;
        try
        {
            var solving = Task.Factory.StartNew(
                () => solve(token), token, TaskCreationOptions.LongRunning, TaskScheduler.Default);
            solving.WaitAsync(budget, token).GetAwaiter().GetResult();
            return null;
        }
        catch (Exception fault) when (Explain(fault, budget) is { } reason)
        {
            stop.Cancel();
            return reason;
        }
    }

    /// <summary>Null for a fault that is not to be expected, and must not be hidden.</summary>
    private static string? Explain(Exception fault, TimeSpan budget) => fault switch
    {
        TimeoutException => Invariant(
            $"the exact solver needs more than the {budget.TotalSeconds:0.#} s that it may add to this run"),
        InputException => fault.Message,
        OutOfMemoryException => "the exact solver ran out of memory",
        OperationCanceledException => "the run was interrupted",
        _ => null,
    };
}
