using FastTrr.Exact;
using FastTrr.Input;
using FastTrr.Running;

namespace FastTrr.Cli.Commands;

/// <summary>Points to <c>fasttrr exact</c> where sampling is hopeless and the solver is not.</summary>
internal static class ExactInstead
{
    private const string Pointer = "This model can be solved without sampling: use 'fasttrr exact'";

    /// <summary>Long enough for the solver to refuse what it will refuse, and nothing beside a run of days.</summary>
    private static readonly TimeSpan Trial = TimeSpan.FromSeconds(3);

    /// <summary>Creates a runner. It is refused, among other reasons, if a single sample would never end.</summary>
    public static Runner CreateRunner(Study study, RunOptions options)
    {
        try
        {
            return new Runner(study, options);
        }
        catch (InputException fault) when (fault.Key == "run.end" && CanSolve(study))
        {
            throw InputException.At(fault.Key, $"{fault.Cause}. {Pointer}");
        }
    }

    /// <summary>What there is to say before so many samples are taken.</summary>
    public static IEnumerable<Finding> WithDuration(Runner runner, double samples)
    {
        List<Finding> findings = [.. runner.CheckDuration(samples)];
        if (findings.Count > 0 && CanSolve(runner.Study))
        {
            findings.Add(new Finding($"{Pointer}."));
        }

        return findings;
    }

    /// <summary>After a run that saw too few events.</summary>
    public static IEnumerable<Finding> After(Result result)
    {
        if (result.Responses.Any(response => response.IsStarved && response.Exact is not null))
        {
            yield return new Finding($"{Pointer}.");
        }
    }

    private static bool CanSolve(Study study) => ExactValues.IsWithinReach(Trial, study.PoseExactProblem);
}
