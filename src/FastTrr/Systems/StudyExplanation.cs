using FastTrr.Input;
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
        string range = $"between {Cell(study.Drive.Min)} and {Cell(study.Drive.Max)}";
        yield return new Passage($"Protocol: {study.Protocol.Description}, {range}");
        yield return new Passage($"Times: 0 to {Cell(run.End)} in {Spelling.Count(run.Intervals, "interval")}");
        yield return new Passage(
            $"Estimators: {string.Join(", ", run.Estimators.Select(Keyword.Of))}, up to order {run.Order}");
        yield return new Passage(
            $"Setups: ε = {string.Join(", ", study.Plan.Epsilons.Order().Select(Cell))}, "
            + $"with {Spelling.Count(run.Samples, "sample")}");
    }
}
