namespace FastTrr.Tests.Recorded;

/// <summary>Over many correct experiments, few are blamed, and few mislead without a word.</summary>
public class CorrectDataTests
{
    /// <summary>In standard errors.</summary>
    private const double FarOff = 5;

    /// <summary>Shared noise cancels completely in a linear system, which leaves errors of this size.</summary>
    private const double Rounding = 1e-12;

    [Fact]
    public void FewAreBlamedAndFewerMislead() => AssertRates(CorrectDataSet.All(rounds: 2, firstSeed: 1));

    [LongTheory]
    [InlineData(30)]
    public void FewAreBlamedAndFewerMisleadAmongThousands(int rounds) =>
        AssertRates(CorrectDataSet.All(rounds, firstSeed: 100_000));

    private static void AssertRates(IEnumerable<CorrectDataSet> sets)
    {
        Outcome[] outcomes = [.. sets.Select(Judge)];

        Outcome[] blamed = [.. outcomes.Where(outcome => outcome.Blame is not null)];
        Outcome[] misleading = [.. outcomes.Where(outcome => outcome.SilentMiss is not null)];
        foreach (var outcome in blamed.Union(misleading))
        {
            Console.WriteLine($"{outcome.Set}: {outcome.Blame} {outcome.SilentMiss}");
        }

        Console.WriteLine($"Of {outcomes.Length} sets, {blamed.Length} are blamed and {misleading.Length} mislead.");
        Console.WriteLine($"{outcomes.Average(outcome => outcome.Coverage):P1} of the other intervals hold the truth.");
        var ofEqualSetups = outcomes.Where(outcome => !outcome.Set.IsUnequal);
        foreach (var ofSize in ofEqualSetups.GroupBy(outcome => outcome.Set.Size))
        {
            Console.WriteLine($"N = {ofSize.Key}: {ofSize.Average(outcome => outcome.MarkedShare):P1} marked");
        }

        Assert.InRange(blamed.Length, 0, 0.02 * outcomes.Length);
        Assert.InRange(misleading.Length, 0, 0.01 * outcomes.Length);
    }

    private static Outcome Judge(CorrectDataSet set)
    {
        var (result, truth) = set.Analyze();

        var points =
            from response in result.Responses
            where !result.Warnings.Any(warning => warning.StartsWith(response.Label, StringComparison.Ordinal))
            let exact = truth(response.Order)
            from time in Enumerable.Range(1, result.Times.Count - 1)
            where !response.FewEvents[time]
            let miss = Math.Abs(response.Values[time] - exact[time]) / (response.StandardErrors[time] + Rounding)
            select (response.Label, Time: time, Miss: miss);
        var trusted = points.ToList();
        var worst = trusted.DefaultIfEmpty().MaxBy(point => point.Miss);
        return new Outcome(
            set,
            Blame: result.Warnings.FirstOrDefault(BlamesTheData),
            SilentMiss: worst.Miss > FarOff ? $"{worst}" : null,
            MarkedShare: result.Responses.SelectMany(response => response.FewEvents.Skip(1)).Average(Convert.ToDouble),
            Coverage: trusted.Select(point => point.Miss < 1.96 ? 1.0 : 0).DefaultIfEmpty(0.95).Average());
    }

    /// <summary>Every warning does, but those on what these setups and sizes can give.</summary>
    private static bool BlamesTheData(string warning) =>
        !warning.Contains("finite-ε bias") && !warning.Contains("few_events") && !warning.Contains("only accuracy");

    /// <param name="Set">The data.</param>
    /// <param name="Blame">A warning that blames them.</param>
    /// <param name="SilentMiss">An unmarked point that is far off, on a curve without a warning.</param>
    /// <param name="MarkedShare">The share of the points that are marked.</param>
    /// <param name="Coverage">The share of the 95% intervals without mark or warning that hold the truth.</param>
    private sealed record Outcome(
        CorrectDataSet Set, string Blame, string SilentMiss, double MarkedShare, double Coverage);
}
