namespace FastTrr.Systems;

/// <summary>The columns that the paths of every kind have.</summary>
internal static class PathColumns
{
    /// <summary>V. It is also the name under which V is observed if a study names no observable.</summary>
    public const string Potential = "potential";

    /// <summary>S′.</summary>
    public const string Entropy = "entropy";
}
