using FastTrr.Input;
using FastTrr.Systems;
using static System.FormattableString;
using static FastTrr.Systems.Passage;

namespace FastTrr.IO.Experiments;

/// <summary>An experiment's data as they were understood, for <c>fasttrr check</c>.</summary>
internal static class ExperimentExplanation
{
    /// <summary>Files that differ in more ways than this would fill the screen.</summary>
    private const int MostLayouts = 5;

    /// <summary>The files, and where they have what is needed. Those that are alike in that are shown once.</summary>
    public static IEnumerable<Passage> OfFiles(IReadOnlyList<FileReport> reports, DataKeys keys)
    {
        if (reports.Count == 0)
        {
            yield break;
        }

        yield return new Passage($"{Spelling.Count(reports.Count, "file")}, in the order of reading:")
        {
            Headings = ["file", "format", "ε", "lines", "rows"],
            Rows = reports.Select(FileRow),
            TextColumns = 2,
        };

        foreach (var alike in reports.GroupBy(report => string.Join('\n', UsedBy(report))).Take(MostLayouts))
        {
            FileReport first = alike.First();
            string others = alike.Count() > 1 ? $" and {Spelling.Count(alike.Count() - 1, "other")}" : "";
            yield return new Passage($"In {first.Name}{others}:")
            {
                Headings = ["quantity", "comes from", "unit"],
                Rows = UsedBy(first).Select(column => new[] { column.Role, column.Source, column.Unit }),
                TextColumns = 3,
            };
        }

        if (keys.TimeStep is double step)
        {
            yield return new Passage($"The time is multiplied by data.time_step = {Cell(step)}.");
        }
    }

    /// <summary>The setups and times that the files turned out to hold.</summary>
    public static IEnumerable<Passage> OfSetups(Result result, DataKeys keys)
    {
        yield return new Passage("Setups:")
        {
            Headings = ["ε", keys.HasWindow ? "windows" : "trajectories"],
            Rows = result.Moments
                .DistinctBy(moment => moment.Epsilon)
                .Select(moment => new[] { Cell(moment.Epsilon), Invariant($"{moment.Samples:N0}") }),
            TextColumns = 0,
        };

        string intervals = Spelling.Count(result.Times.Count - 1, "interval");
        yield return new Passage($"Times: 0 to {Cell(result.Times[^1])} in {intervals}");
    }

    private static string[] FileRow(FileReport report) =>
    [
        report.Name,
        report.Format,
        report.Epsilon is double epsilon ? Cell(epsilon) : "by row",
        $"{report.FirstLine} to {report.LastLine}",
        Invariant($"{report.Rows:N0}"),
    ];

    private static IEnumerable<UsedColumn> UsedBy(FileReport report) => [.. report.Quantities, report.Trajectory];
}
