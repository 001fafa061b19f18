using FastTrr.Input;
using FastTrr.Results;
using static System.FormattableString;

namespace FastTrr.Diagnostics.Estimates;

/// <summary>Tells of the points that rest on too few events, by the response that has the most of them.</summary>
/// <param name="expectsHeavyTails">Whether those are usual, as in a small experiment, and only worth a remark.</param>
internal sealed class FewEvents(bool expectsHeavyTails) : ICheck<EstimateSet>
{
    private const string Marked = "The column few_events marks these points.";

    public IEnumerable<Finding> Check(EstimateSet evidence)
    {
        Response[] scarce = [.. evidence.Responses.Where(response => response.FewEvents.Contains(true))];
        if (scarce.Length == 0)
        {
            yield break;
        }

        var gravest = scarce.Max(response => response.Scarcities.Max());
        var worst = scarce.MaxBy(response => response.Scarcities.Count(scarcity => scarcity == gravest))!;
        string others = scarce.Length > 1 ? $" and {Spelling.Count(scarce.Length - 1, "more response")}" : "";
        string which = $"{worst.Label} ({DescribeTimes(worst, evidence.Plan.Times)}){others}";
        string missing = $"Few samples or none contributed to {which}, so the error bars may be far too small.";
        yield return gravest switch
        {
            Scarcity.Unvisited => new Finding(
                $"{missing} The states in which {Spelling.Printable(worst.Observable)} varies were not visited.",
                Remedy: $"{Marked} Take more samples, or check that the observable is not constant."),
            Scarcity.NoEvents => new Finding(
                missing,
                Remedy: $"{Marked} Take more samples or a larger ε, or check that the drive reaches the observable."),
            _ => new Finding(
                $"Few samples carry the error bars of {which}, so these may be too small.",
                Remedy: $"{Marked} Take more samples.")
            {
                IsAdvice = expectsHeavyTails,
            },
        };
    }

    private static string DescribeTimes(Response response, double[] times)
    {
        double[] marked = [.. times.Where((_, timeIndex) => response.FewEvents[timeIndex])];
        return marked.Length == 1
            ? Invariant($"at t = {marked[0]:g4}")
            : Invariant($"at {marked.Length} times from t = {marked[0]:g4} to {marked[^1]:g4}");
    }
}
