namespace FastTrr.Input;

/// <summary>Keys that every kind of study has. An error names one, and the file's reader then finds its line.</summary>
internal static class StudyKeys
{
    public const string Beta = "system.beta";
    public const string Potential = "perturbation.potential";
    public const string Observables = "observables";

    public static string Observable(string name) => $"{Observables}.{name}";
}
