using FastTrr.Estimation;
using FastTrr.Input;
using FastTrr.Sampling;

namespace FastTrr.Systems;

/// <summary>Names the averages of what a model watches, and refuses those that have none.</summary>
internal static class WatchedQuantities
{
    public const int Energy = 0;
    public const int Potential = 1;
    public const int FirstObservable = 2;

    /// <summary>A mean below this share of the spread is zero, within the error of a table of weights.</summary>
    private const double Negligible = 1e-7;

    public static Watched[] Name(IFormulaModel model, IEnumerable<Typical> averages)
    {
        var others = model.Watched.Skip(FirstObservable + model.Observables.Length).Select(formula => formula.Text);
        string[] names = ["the energy", "V", .. model.ObservableNames.Select(Spelling.Printable), .. others];
        Watched[] watched = [.. names.Zip(averages, (name, typical) => new Watched(name, typical))];
        foreach (var (formula, (_, typical)) in model.Watched.Zip(watched))
        {
            bool isOrdinary = Math.Abs(typical.Mean) <= Limits.Value && typical.Spread <= Limits.Value;
            if (!isOrdinary)
            {
                throw InputException.At(formula.Key, $"is not finite, or beyond ±1e50, at points of the equilibrium");
            }
        }

        return watched;
    }

    public static ObservableSummary[] Summarise(IFormulaModel model, IEnumerable<Watched> watched) =>
        [.. model.ObservableNames.Zip(watched.Skip(FirstObservable), (name, each) => each.Typical.Summarise(name))];

    /// <summary>How the starts are drawn, and the averages that were found.</summary>
    public static Passage Explain(string method, IEnumerable<Watched> watched) =>
        new($"Starts are {method}. In equilibrium:")
        {
            Headings = ["quantity", "mean", "spread"],
            Rows = watched.Select(each =>
                new[] { each.Name, Passage.Cell(MeanToShow(each.Typical)), Passage.Cell(each.Typical.Spread) }),
        };

    private static double MeanToShow(Typical typical) =>
        Math.Abs(typical.Mean) < Negligible * typical.Spread ? 0 : typical.Mean;
}
