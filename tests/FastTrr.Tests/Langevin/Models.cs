namespace FastTrr.Tests.Langevin;

/// <summary>Short ways to write Langevin studies.</summary>
internal static class Models
{
    public const string MullerBrown = "-200*exp(-(x-1)^2 - 10*y^2) - 100*exp(-x^2 - 10*(y-0.5)^2) "
        + "- 170*exp(-6.5*(x+0.5)^2 + 11*(x+0.5)*(y-1.5) - 6.5*(y-1.5)^2) "
        + "+ 15*exp(0.7*(x+1)^2 + 0.6*(x+1)*(y-1) + 0.7*(y-1)^2)";

    public static RunSettings Short { get; } =
        new() { End = 1, Intervals = 5, Samples = 50_000, Epsilon = 0.1, Estimators = Studies.AllEstimators };

    public static Coordinate[] X { get; } = [new("x")];

    public static Coordinate[] XAndY { get; } = [new("x"), new("y")];

    /// <summary>A study of a step, with one observable named O.</summary>
    public static Study Of(
        Coordinate[] coordinates,
        string energy,
        string potential = "x",
        string observable = "x",
        double beta = 1,
        Dictionary<string, string> forces = null)
    {
        var model = new LangevinModel
        {
            Coordinates = coordinates,
            Energy = energy,
            Potential = potential,
            Forces = forces ?? [],
            Observables = new Dictionary<string, string> { ["O"] = observable },
            Beta = beta,
        };
        return new Study(model, Protocol.Step, Short);
    }

    /// <summary>The mean of the observable over the starts of a run, and its standard error.</summary>
    public static (double Mean, double Error) StartingMean(this Result result) =>
        (result.Moments[0].Means[0], result.Moments[0].StandardErrors[0]);

    public static bool Warns(this Result result, string words) => result.Warnings.Any(each => each.Contains(words));
}
