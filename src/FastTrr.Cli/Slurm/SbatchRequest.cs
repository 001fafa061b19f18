using System.Text.RegularExpressions;
using FastTrr.Input;

namespace FastTrr.Cli.Slurm;

/// <summary>What a user's options for sbatch mean for a submission, which is two jobs and not one.</summary>
internal sealed partial class SbatchRequest
{
    private readonly List<string> forBothJobs = [];

    public SbatchRequest(IEnumerable<string> arguments, int shards)
    {
        foreach (var option in SbatchOption.Parse(arguments))
        {
            switch (option.Name)
            {
                case "array":
                    Throttle = ThrottleOf(option.Value!, shards);
                    break;
                case "test-only":
                    IsTest = true;
                    break;
                case "wait":
                    Waits = true;
                    break;
                case "quiet":
                    // It would hide the array's id, which the merge needs. Nothing else of sbatch's is shown anyway.
                    break;
                case "wrap" or "help" or "usage" or "version":
                    throw InputException.Because($"with --{option.Name}, sbatch would not submit the study");
                default:
                    forBothJobs.AddRange(option.Words);
                    break;
            }
        }
    }

    public IReadOnlyList<string> ForBothJobs => forBothJobs;

    /// <summary>The limit on simultaneous tasks, as "%N", or nothing.</summary>
    public string Throttle { get; } = "";

    /// <summary>Whether Slurm is only to say if and when the jobs would run.</summary>
    public bool IsTest { get; }

    /// <summary>Whether to return only once the merge has ended.</summary>
    public bool Waits { get; }

    [GeneratedRegex("^(?<tasks>[^%]*)(?<throttle>%[0-9]+)?$")]
    private static partial Regex ArrayValue { get; }

    private static string ThrottleOf(string value, int shards)
    {
        var parts = ArrayValue.Match(value);
        string tasks = parts.Groups["tasks"].Value;
        bool meansAllShards = tasks == "" || tasks == $"0-{shards - 1}";
        if (!parts.Success || !meansAllShards)
        {
            throw InputException.Because(
                $"sbatch's --array is {Spelling.Quote(value)}, but the tasks are the shards 0-{shards - 1}.",
                $"To run only N at once, write --array=%N");
        }

        return parts.Groups["throttle"].Value;
    }
}
