using FastTrr.Input;
using static System.FormattableString;
using static FastTrr.Systems.Passage;

namespace FastTrr.Systems;

/// <summary>A study as it was understood: what its kind says of the system, and then what all kinds share.</summary>
internal static class StudyExplanation
{
    public static IEnumerable<Passage> Of(Study study)
    {
        foreach (Passage passage in study.System.Explain(study))
        {
            yield return passage;
        }

        // Some faults show only when a simulation is prepared.
        _ = study.Compile();

        RunSettings run = study.Settings;
        string range = study.Drive.IsConstant
            ? "which is constant"
            : Invariant($"between {study.Drive.Min:g3} and {study.Drive.Max:g3}");
        yield return new Passage($"Protocol: {study.Protocol.Description}, {range}");
        yield return new Passage($"Times: 0 to {Cell(run.End)} in {Spelling.Count(run.Intervals, "interval")}");
        if (Choices(study) is { } choices)
        {
            yield return new Passage(choices);
        }

        yield return new Passage(
            $"Estimators: {string.Join(", ", run.Estimators.Select(Keyword.Of))}, up to order {run.Order}");
        yield return new Passage(
            $"Setups: ε = {string.Join(", ", study.Plan.Epsilons.Order().Select(Cell))}, "
            + $"with {Spelling.Count(run.Samples, "sample")}");
    }

    /// <summary>The time step and the burn-in, and whether each was chosen. Null if the study has neither.</summary>
    public static string? Choices(Study study)
    {
        List<string> parts = [];
        void Mention(string key, double? used, double? given)
        {
            if (used is { } value)
            {
                parts.Add($"{key} = {Cell(value)}{(given is null ? " (chosen)" : "")}");
            }
        }

        Mention("time_step", study.Completed.TimeStep, study.Settings.TimeStep);
        Mention("burn_in", study.Completed.BurnIn, study.Settings.BurnIn);
        return parts.Count == 0 ? null : string.Join(", ", parts);
    }
}
