using System.Reflection;

namespace FastTrr.IO.Studies;

/// <summary>The files of the examples folder, which are embedded in the library.</summary>
internal static class BuiltInStudies
{
    private static readonly Assembly Library = typeof(BuiltInStudies).Assembly;

    public static IEnumerable<string> Names => Library.GetManifestResourceNames().Order(StringComparer.Ordinal);

    /// <summary>A study's text by its name in any letter case, or null if there is no such study.</summary>
    public static string? Text(string name)
    {
        if (name.Length == 0)
        {
            return null;
        }

        using var resource = Library.GetManifestResourceStream(name.ToLowerInvariant());
        return resource is null ? null : new StreamReader(resource).ReadToEnd();
    }
}
