namespace FastTrr.Input;

/// <summary>Keys that every kind of study has. An error names one, and the file's reader then finds its line.</summary>
internal static class StudyKeys
{
    public const string Beta = "system.beta";
    public const string Potential = "perturbation.potential";
    public const string Observables = "observables";
    public const string End = "run.end";
    public const string Intervals = "run.intervals";
    public const string Epsilon = "run.epsilon";
    public const string BurnIn = "run.burn_in";

    public static string Observable(string name) => $"{Observables}.{name}";
}
