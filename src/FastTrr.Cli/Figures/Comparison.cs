using FastTrr.Input;
using FastTrr.IO.Storage;
using FastTrr.IO.Text;

namespace FastTrr.Cli.Figures;

/// <summary>What a comparison shows: stored results that all have the same responses, each with its inset.</summary>
internal sealed class Comparison
{
    private readonly ComparisonFigure.Column[] columns;
    private readonly string observable;
    private readonly int[] orders;

    /// <param name="folders">One for each column.</param>
    /// <param name="insets">For the first columns: a sweep's folder, a time up to which to zoom in, or "none".</param>
    /// <param name="observable">Null for the first.</param>
    /// <param name="orders">Null for all.</param>
    public Comparison(string[] folders, string[] insets, string? observable, int[]? orders)
    {
        if (insets.Length > folders.Length)
        {
            throw InputException.Because($"there can be at most one --inset for each folder");
        }

        if (Array.Find(folders, SpectrumTable.Stored.IsIn) is { } spectrum)
        {
            throw InputException.Because($"{spectrum} holds a spectrum, and -o compares responses over time");
        }

        Result[] results = [.. folders.Select(folder => ResultTables.Read(folder, withState: false))];
        this.observable = observable ?? results[0].Responses[0].Observable;
        this.orders = orders ?? [.. results[0].Responses.Select(response => response.Order).Distinct()];
        foreach (var (folder, result) in folders.Zip(results))
        {
            RequireResponses(folder, result);
        }

        columns = [.. results.Select((result, i) => ColumnOf(result, insets.ElementAtOrDefault(i)))];
        bool conditionsTellApart = results.DistinctBy(ConditionsOf).Count() == results.Length;
        if (!conditionsTellApart)
        {
            columns = [.. columns.Zip(folders, (column, folder) => column with { Name = NameOf(folder) })];
        }
    }

    public void Draw(Stream stream) => ComparisonFigure.Draw(stream, columns, observable, orders);

    private static string ConditionsOf(Result result) => Curves.Conditions(result, result.Responses);

    private static string NameOf(string folder) => Lettering.Shortened(new DirectoryInfo(folder).Name);

    private static ComparisonFigure.Column ColumnOf(Result result, string? inset)
    {
        if (inset is null or "none")
        {
            return new ComparisonFigure.Column(result);
        }

        // A folder whose name is a number is still a folder.
        if (Directory.Exists(inset) || !Numbers.TryParse(inset, decimalComma: false, out double time))
        {
            return new ComparisonFigure.Column(result, SweepTable.Read(inset));
        }

        bool showsAnInterval = time >= result.Times[1];
        if (!showsAnInterval)
        {
            throw InputException.Because($"--inset {inset}: the first output time after 0 is {result.Times[1]}");
        }

        return new ComparisonFigure.Column(result, ZoomUntil: time);
    }

    private void RequireResponses(string folder, Result result)
    {
        foreach (int order in orders)
        {
            if (!result.Responses.Any(response => response.Observable == observable && response.Order == order))
            {
                throw InputException.Because(
                    $"{folder} has no response of order {order} for {Spelling.Quote(observable)}");
            }
        }
    }
}
