using FastTrr.Input;
using FastTrr.Sampling;
using FastTrr.Systems.Langevin.Model;

namespace FastTrr.Systems.Langevin.Equilibrium;

/// <summary>Names the averages of U, V and the observables, and refuses those that have none.</summary>
internal static class WatchedQuantities
{
    public const int Potential = 1;
    public const int FirstObservable = 2;

    /// <summary>Larger values could overflow in the squares of their moments.</summary>
    private const double LargestValue = 1e50;

    public static Watched[] Name(Mechanics mechanics, IEnumerable<Typical> averages)
    {
        string[] names = ["the energy", "V", .. mechanics.ObservableNames.Select(Spelling.Printable)];
        Watched[] watched = [.. names.Zip(averages, (name, typical) => new Watched(name, typical))];
        foreach (var (formula, (_, typical)) in mechanics.Watched.Zip(watched))
        {
            bool isOrdinary = Math.Abs(typical.Mean) <= LargestValue && typical.Spread <= LargestValue;
            if (!isOrdinary)
            {
                throw InputException.At(formula.Key, $"is not finite, or beyond ±1e50, at points of the equilibrium");
            }
        }

        return watched;
    }
}
