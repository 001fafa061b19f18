namespace FastTrr.IO.Tables;

/// <summary>
/// PLUMED's COLVAR files. They name their columns in a line such as <c>#! FIELDS time x y</c>, and again after each
/// restart.
/// </summary>
internal static class Plumed
{
    /// <summary>What precedes the names, as a regular expression.</summary>
    public const string HeadingsMark = @"#!\s*FIELDS";

    public static bool NamesColumns(string line) => line.StartsWith("#! FIELDS", StringComparison.Ordinal);
}
